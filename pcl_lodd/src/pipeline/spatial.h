#pragma once

#include <pcl/lodd/options.h>
#include <pcl/lodd/result.h>

#include <optional>

#include "boundary/gaps.h"
#include "view/view.h"

namespace pcl::lodd::detail {

/// The stages of a detection in two or three dimensions. It keeps what they share.
class SpatialDetector {
 public:
  /// The arguments must outlive it.
  SpatialDetector(const Points& points, const Options& options, const Sensor& sensor)
      : points_(points), options_(options), sensor_(sensor) {}

  Result run();

  /// A ratio method's scores and boundary, with no loops.
  Result cut();
  /// Orders the boundary points of such a result into loops, as far as they allow.
  void addLoops(Result& result);

  /// The automatic method on a surface, short of tracing: the scores, the strays and the gaps.
  Result examine(std::vector<Gap>& gaps);

  const SiteTree& tree();
  LoddFormula formula() const {
    return {static_cast<double>(points_.dimensions()), options_.weight};
  }

 private:
  Result automatic();
  Result automaticInView(const View& view, const SiteTree* sites);
  /// LoDD as the boundary stage needs it.
  const SiteScores& screen();
  std::vector<float> loddOfRows(Copies copies);

  const Points& points_;
  const Options& options_;
  const Sensor& sensor_;
  std::optional<SiteTree> tree_;
  std::optional<SiteScores> screen_;
};

}  // namespace pcl::lodd::detail
