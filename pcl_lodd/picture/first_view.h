#pragma once

#include "picture/camera.h"
#include "picture/splats.h"

namespace pcl::lodd::picture {

/// How a scan is first shown, and what the views of its holes take from that.
struct FirstView {
  Shot shot;
  /// The scan's upward direction.
  Eigen::Vector3d zenith = Eigen::Vector3d::UnitZ();
  /// Its product with a homogeneous position runs from 0 for the nearest to 1 for the farthest.
  Eigen::Vector4d depth_ramp = Eigen::Vector4d::Zero();
  View view = View::automatic;
  /// The place from which the surfaces were seen, if there is one.
  std::optional<Eigen::Vector3d> seen_from;
  /// A few thousand of the splats.
  std::vector<Splat> sample;
};

/// From above for airborne data, from the sensor for a camera's scan or a
/// sweep, into a room through its ceiling, at the face of a flat cloud, or else from the side that
/// the holes open to. `viewpoint` is the one that the cloud states, in its own frame.
FirstView firstView(const Splats& splats, const std::vector<Trace>& traces, View view,
                    const Eigen::Vector3d& viewpoint, const Frame& frame);

}  // namespace pcl::lodd::picture
