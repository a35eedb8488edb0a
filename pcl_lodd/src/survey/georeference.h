#pragma once

#include "io/crs/work_frame.h"
#include "survey/journal.h"
#include "survey/plan.h"

namespace pcl::lodd::detail {

/// Where on the earth a survey lies.
struct Georeference {
  Crs crs;
  WorkFrame frame;
  /// Whether any tile came from LAS.
  bool is_lidar = false;
};

/// Records a tile's part in that, as the step "place". `points` are in the tile's own frame.
void savePlace(const Journal& journal, std::size_t tile, const Cloud& cloud,
               const Matrix<double>& points);

/// Joins the tiles' places. Throws FileError, naming both, for two tiles in different systems. If
/// `warns`, the plan is told of tiles that name no system where others do.
Georeference loadPlaces(const Journal& journal, const SurveyPlan& plan, bool warns);

}  // namespace pcl::lodd::detail
