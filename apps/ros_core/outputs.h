// The topics that both nodes publish. The messages of ROS 1 and ROS 2 have the same members, so one
// template fills either.
#pragma once

#include <pcl/lodd/color.h>

#include <Eigen/Geometry>

#include "ros_core/inspector.h"
#include "ros_core/measurements.h"

namespace pcl::lodd::app {

template <typename Point>
void fillPoint(const Eigen::Vector3d& position, Point& point) {
  point.x = position.x();
  point.y = position.y();
  point.z = position.z();
}

/// RViz has no width in pixels. This shows with the whole scene in view, and leaves a hole open.
inline double lineWidth(const Loop& loop, const Loop& largest) {
  constexpr double kShareOfScene = 0.015;
  constexpr double kShareOfLoop = 0.25;
  return std::max(loop.perimeter / static_cast<double>(loop.indices.size()),
                  std::min(kShareOfScene * largest.diameter, kShareOfLoop * loop.diameter));
}

/// A marker that clears the last frame's, and then a line strip for each loop: its fitted shape,
/// if it has one.
template <typename MarkerArray, typename Header>
MarkerArray loopMarkers(Inspector& inspector, const Header& header) {
  using Marker = typename decltype(MarkerArray::markers)::value_type;
  Marker blank;
  blank.header = header;
  blank.pose.orientation.w = 1;
  MarkerArray array;
  array.markers.emplace_back(blank).action = Marker::DELETEALL;
  for (const Loop& loop : inspector.loops()) {
    const Rgb colour = colorOf(loop.kind);
    Marker& line = array.markers.emplace_back(blank);
    line.ns = loop.kind == LoopKind::hole ? "holes" : "rims";
    line.id = loop.id;
    line.type = Marker::LINE_STRIP;
    line.scale.x = lineWidth(loop, inspector.loops().front());
    line.color.r = static_cast<float>(colour[0]) / 255;
    line.color.g = static_cast<float>(colour[1]) / 255;
    line.color.b = static_cast<float>(colour[2]) / 255;
    line.color.a = 1;
    for (const Eigen::Vector3d& position : inspector.line(loop)) {
      fillPoint(position, line.points.emplace_back());
    }
  }
  return array;
}

/// The centre of each hole's shape. The x axis is its normal, as RViz draws an arrow, and the y
/// axis runs along its length.
template <typename PoseArray, typename Header>
PoseArray holePoses(Inspector& inspector, const Header& header) {
  PoseArray array;
  array.header = header;
  for (const Loop& loop : inspector.loops()) {
    if (loop.kind != LoopKind::hole) continue;
    const Eigen::Vector3d& normal = normalOf(loop);
    const Eigen::Vector3d side = loop.closed ? loop.shape.axis : normal.unitOrthogonal();
    Eigen::Matrix3d axes;
    axes << normal, side, normal.cross(side);
    const Eigen::Quaterniond turn(axes);
    auto& pose = array.poses.emplace_back();
    fillPoint(centreOf(loop), pose.position);
    fillPoint(turn.vec(), pose.orientation);
    pose.orientation.w = turn.w();
  }
  return array;
}

/// Moves the points. PCL's stamps have only microseconds, so the header goes round it.
template <typename Cloud, typename Header>
Cloud cloudMessage(PCLPointCloud2 cloud, const Header& header) {
  Cloud message;
  message.header = header;
  copyLayout(cloud, message);
  message.data = std::move(cloud.data);
  return message;
}

/// Calls advertise(topic, make) for each output, where make() gives its message for the last cloud.
/// The small ones come first, so that they do not wait for the large.
template <typename Cloud, typename MarkerArray, typename PoseArray, typename Header,
          typename Advertise>
void forEachOutput(Inspector& inspector, const Header& header, const Advertise& advertise) {
  advertise("measurements", [&] { return cloudMessage<Cloud>(inspector.measurements(), header); });
  advertise("holes", [&] { return holePoses<PoseArray>(inspector, header); });
  advertise("loops", [&] { return loopMarkers<MarkerArray>(inspector, header); });
  advertise("boundary", [&] { return cloudMessage<Cloud>(inspector.boundary(), header); });
  advertise("labelled", [&] { return cloudMessage<Cloud>(inspector.labelled(), header); });
}

}  // namespace pcl::lodd::app
