#pragma once

#include "measure/nearby/projection.h"

namespace pcl::lodd::detail {

/// A place where the edge passes between a point and a sample position that is known to be empty.
struct Crossing {
  Eigen::Vector2d place;
  /// From the point to the empty place. The edge is anywhere along it.
  Eigen::Vector2d span = Eigen::Vector2d::Zero();
  /// Below 1 for a span between scan lines, which is correlated with its neighbours along the line.
  double weight = 1;
};

/// The crossings between the rays that hit the surface and those that missed it. Empty unless such
/// rays returned all along the edge.
std::vector<Crossing> rayCrossings(const Projection& projection);

/// The crossings of a grid or of scan lines: between the last point of each row and the first
/// missing one. Empty if the sampling has no such order.
std::vector<Crossing> rowCrossings(const Projection& projection);

}  // namespace pcl::lodd::detail
