// What the front ends show of a loop: its fitted shape, or for an open loop the loop itself.
#pragma once

#include <pcl/lodd/result.h>

namespace pcl::lodd::detail {

inline const Eigen::Vector3d& centreOf(const Loop& loop) {
  return loop.closed ? loop.shape.center : loop.center;
}

inline const Eigen::Vector3d& normalOf(const Loop& loop) {
  return loop.closed ? loop.shape.normal : loop.normal;
}

/// The line to draw: the fitted primitive, or the loop's own `points` where the shape is free. A
/// closed line ends on its first point.
std::vector<Eigen::Vector3d> lineOf(const Loop& loop, std::vector<Eigen::Vector3d> points);

}  // namespace pcl::lodd::detail
