#pragma once

#include "io/result/report.h"

namespace pcl::lodd::detail {

/// The totals of a report's coverage.
struct CoverageTotals {
  explicit CoverageTotals(const Report& report);

  double covered_area;
  double void_area;
  /// The part of `void_area` that is open to the outside of the survey.
  double edge_void_area = 0;
  /// Valid points for each unit of the covered area; 0 if there is none.
  double density;
};

/// The summary's lines on the coordinate system and the coverage; empty if there is neither.
std::string mapText(const Report& report);

}  // namespace pcl::lodd::detail
