#pragma once

#include "screen/ball.h"
#include "triangulate/corner.h"

namespace pcl::lodd::detail {

/// Asks the input's own points whether there is empty space beside a corner of the mesh, whatever
/// resampling has made of them. It is for one thread.
class Clearance {
 public:
  /// The tree must outlive it.
  explicit Clearance(const PointTree& input);

  /// Probes with balls of the radius `gap` that touch the vertex at `position`. Between merged
  /// faces,
  /// heights up to `thickness` count as none. It sets Corner::clear, and returns whether a probe
  /// fits into the corner's gap.
  bool probe(const Eigen::Vector3f& position, float gap, float thickness, Corner& corner);

 private:
  int pointsTowards(float along, float outward, float height) const;

  const PointTree& input_;
  Ball ball_;
  /// The ball's points along the edge, outward and along the normal, in units of the gap.
  std::array<std::vector<float>, 3> local_;
};

}  // namespace pcl::lodd::detail
