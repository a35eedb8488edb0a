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

template <typename Transform>
Eigen::Isometry3d poseOf(const Transform& transform) {
  const auto& shift = transform.translation;
  const auto& turn = transform.rotation;
  return Eigen::Translation3d(shift.x, shift.y, shift.z) *
         Eigen::Quaterniond(turn.w, turn.x, turn.y, turn.z);
}

/// An array that starts with a marker that clears the last frame's.
template <typename MarkerArray>
struct Markers {
  using Marker = typename decltype(MarkerArray::markers)::value_type;

  explicit Markers(const decltype(Marker::header)& header) {
    blank.header = header;
    blank.pose.orientation.w = 1;
    array.markers.emplace_back(blank).action = Marker::DELETEALL;
  }

  Marker& add(const char* space, int id, int type, const Rgb& colour) {
    Marker& marker = array.markers.emplace_back(blank);
    marker.ns = space;
    marker.id = id;
    marker.type = type;
    marker.color.r = static_cast<float>(colour[0]) / 255;
    marker.color.g = static_cast<float>(colour[1]) / 255;
    marker.color.b = static_cast<float>(colour[2]) / 255;
    marker.color.a = 1;
    return marker;
  }

  void addLine(const char* space, int id, const Rgb& colour, double width,
               const std::vector<Eigen::Vector3d>& points) {
    Marker& line = add(space, id, Marker::LINE_STRIP, colour);
    line.scale.x = width;
    for (const Eigen::Vector3d& position : points) fillPoint(position, line.points.emplace_back());
  }

  Marker blank;
  MarkerArray array;
};

/// A line strip for each loop: its fitted shape, if it has one. The creases follow.
template <typename MarkerArray, typename Header>
MarkerArray loopMarkers(Inspector& inspector, const Header& header) {
  Markers<MarkerArray> markers(header);
  const Result& result = inspector.result();
  for (const Loop& loop : result.loops) {
    markers.addLine(loop.kind == LoopKind::hole ? "holes" : "rims", loop.id, colorOf(loop.kind),
                    lineWidth(loop, result.loops.front()), inspector.line(loop));
  }
  for (const Track& track : inspector.tracks()) {
    markers.array.markers[1 + track.loop].text = std::to_string(track.id);
  }
  for (Crease crease : result.creases) {
    if (crease.closed) crease.points.push_back(crease.points.front());
    markers.addLine("creases", crease.id, colorOf(PointClass::crease), result.spacing,
                    crease.points);
  }
  return std::move(markers.array);
}

/// Each track's number, as a text at its mean centre.
template <typename MarkerArray, typename Header>
MarkerArray trackMarkers(Inspector& inspector, const Header& header) {
  Markers<MarkerArray> markers(header);
  for (const Track& track : inspector.tracks()) {
    auto& label = markers.add("tracks", track.id, Markers<MarkerArray>::Marker::TEXT_VIEW_FACING,
                              colorOf(LoopKind::hole));
    label.text = std::to_string(track.id);
    label.scale.z = track.diameter / 2;
    fillPoint(track.center, label.pose.position);
  }
  return std::move(markers.array);
}

template <typename DiagnosticArray, typename Time>
DiagnosticArray diagnostics(Health& health, const std::string& node, const Time& now) {
  const Health::Status found = health.status();
  DiagnosticArray array;
  array.header.stamp = now;
  auto& status = array.status.emplace_back();
  status.level = static_cast<decltype(status.level)>(found.level);
  status.name = tfName(node) + ": clouds";
  status.message = found.message;
  status.hardware_id = "none";
  for (const auto& [key, value] : found.values) {
    status.values.emplace_back().key = key;
    status.values.back().value = value;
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
  advertise("faces", [&] { return cloudMessage<Cloud>(inspector.faces(), header); });
  advertise("holes", [&] { return holePoses<PoseArray>(inspector, header); });
  advertise("loops", [&] { return loopMarkers<MarkerArray>(inspector, header); });
  advertise("tracks", [&] { return trackMarkers<MarkerArray>(inspector, header); });
  advertise("boundary", [&] { return cloudMessage<Cloud>(inspector.boundary(), header); });
  advertise("labelled", [&] { return cloudMessage<Cloud>(inspector.labelled(), header); });
}

}  // namespace pcl::lodd::app
