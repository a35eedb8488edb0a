#pragma once

#include <pcl/PCLPointCloud2.h>
#include <pcl/lodd/tracker.h>

namespace pcl::lodd::app {

/// Those of the fitted shape, which only a closed loop has.
inline const Eigen::Vector3d& centreOf(const Loop& loop) {
  return loop.closed ? loop.shape.center : loop.center;
}
inline const Eigen::Vector3d& normalOf(const Loop& loop) {
  return loop.closed ? loop.shape.normal : loop.normal;
}

/// A cloud with one point at the centre of each hole, whose other fields are what was measured.
/// Both versions of ROS, RViz and PCL read that, and need no message type of this package.
/// `tracks` has one entry for each hole.
PCLPointCloud2 measurementsOf(const Result& result, const std::vector<Track>& tracks);

/// The same with one point at the centre of each face.
PCLPointCloud2 facesOf(const Result& result);

}  // namespace pcl::lodd::app
