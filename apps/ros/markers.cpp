#include "ros/markers.h"

#include <Eigen/Geometry>

#include "io/result/palette.h"
#include "measure/drawn.h"

namespace pcl::lodd::app {
namespace {

geometry_msgs::Point toPoint(const Eigen::Vector3d& position) {
  geometry_msgs::Point point;
  point.x = position.x();
  point.y = position.y();
  point.z = position.z();
  return point;
}

/// RViz has no width in pixels. This shows with the whole scene in view, and leaves a hole open.
double lineWidth(const Loop& loop, const Loop& largest) {
  constexpr double kShareOfScene = 0.015;
  constexpr double kShareOfLoop = 0.25;
  return std::max(loop.perimeter / static_cast<double>(loop.indices.size()),
                  std::min(kShareOfScene * largest.diameter, kShareOfLoop * loop.diameter));
}

}  // namespace

visualization_msgs::MarkerArray loopMarkers(const LabelledCloud& result,
                                            const std_msgs::Header& header) {
  visualization_msgs::Marker blank;
  blank.header = header;
  blank.pose.orientation.w = 1;
  visualization_msgs::MarkerArray array;
  array.markers.emplace_back(blank).action = visualization_msgs::Marker::DELETEALL;
  for (const Loop& loop : result.loops) {
    const detail::Rgb colour = detail::loopColour(loop.kind);
    visualization_msgs::Marker& line = array.markers.emplace_back(blank);
    line.ns = loop.kind == LoopKind::hole ? "holes" : "rims";
    line.id = loop.id;
    line.type = visualization_msgs::Marker::LINE_STRIP;
    line.scale.x = lineWidth(loop, result.loops.front());
    line.color.r = static_cast<float>(colour[0]) / 255;
    line.color.g = static_cast<float>(colour[1]) / 255;
    line.color.b = static_cast<float>(colour[2]) / 255;
    line.color.a = 1;
    for (const Eigen::Vector3d& position : detail::lineOf(loop, result.outlines[loop.id])) {
      line.points.push_back(toPoint(position));
    }
  }
  return array;
}

geometry_msgs::PoseArray holePoses(const LabelledCloud& result, const std_msgs::Header& header) {
  geometry_msgs::PoseArray array;
  array.header = header;
  for (const Loop& loop : result.loops) {
    if (loop.kind != LoopKind::hole) continue;
    const Eigen::Vector3d& normal = detail::normalOf(loop);
    const Eigen::Vector3d side = loop.closed ? loop.shape.axis : normal.unitOrthogonal();
    Eigen::Matrix3d axes;
    axes << normal, side, normal.cross(side);
    const Eigen::Quaterniond turn(axes);
    geometry_msgs::Pose& pose = array.poses.emplace_back();
    pose.position = toPoint(detail::centreOf(loop));
    pose.orientation.w = turn.w();
    pose.orientation.x = turn.x();
    pose.orientation.y = turn.y();
    pose.orientation.z = turn.z();
  }
  return array;
}

}  // namespace pcl::lodd::app
