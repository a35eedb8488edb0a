#pragma once

#include "measure/edge/plane_grid.h"
#include "measure/nearby/projection.h"

namespace pcl::lodd::detail {

/// The rays that missed the surface, indexed by where they cross its plane.
class MissedRays : public PlaneGrid {
 public:
  /// The projection must outlive it.
  explicit MissedRays(const Projection& projection)
      : PlaneGrid(projection.misses), ends_(projection.ends) {}

  /// Where the edge lies between the last hit and the first miss, a span further on. That is
  /// halfway, unless the next rays end on a reveal (the side wall of an opening) or are mixed
  /// pixels.
  Eigen::Vector2d edgeAfter(const Eigen::Vector2d& hit, const Eigen::Vector2d& span) const;

 private:
  const Positions& ends_;
};

}  // namespace pcl::lodd::detail
