#pragma once

#include "measure/nearby/facet.h"

namespace pcl::lodd::detail {

/// A place where the edge passes between a point and a place that is known to be empty.
struct Crossing {
  Eigen::Vector2d place;
  /// From the point to the empty place. The edge is anywhere along it.
  Eigen::Vector2d span = Eigen::Vector2d::Zero();
  /// Below 1 for a step between scan lines, whose neighbours along the line tell the same.
  double weight = 1;
};

/// The crossings between the rays that hit the surface and those that missed it. Empty unless such
/// rays came back from all along the edge.
std::vector<Crossing> rayCrossings(const Facet& facet);

/// The crossings of a grid or of scan lines: between the last point of each row and the first
/// missing one. Empty if the sampling has no such order.
std::vector<Crossing> rowCrossings(const Facet& facet);

}  // namespace pcl::lodd::detail
