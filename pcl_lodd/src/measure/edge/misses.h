#pragma once

#include "measure/edge/plane_grid.h"
#include "measure/nearby/facet.h"

namespace pcl::lodd::detail {

/// The rays that missed a facet's surface, and what their ends tell of its edge.
class Misses : public PlaneGrid {
 public:
  /// The facet must outlive it.
  explicit Misses(const Facet& facet) : PlaneGrid(facet.misses), ends_(facet.ends) {}

  /// Where the edge lies, on the way from the last hit along a span to the first ray that is none.
  /// That is halfway, unless the ends of the next rays show a reveal or a flying point.
  Eigen::Vector2d edgeAfter(const Eigen::Vector2d& hit, const Eigen::Vector2d& span) const;

 private:
  const Positions& ends_;
};

}  // namespace pcl::lodd::detail
