#pragma once

#include "viewer/first_view.h"

namespace pcl::lodd::app {

/// Narrow, so that points of one size suit the whole depth of the scene.
constexpr double kViewAngle = 24;

/// A camera, in the scene's frame.
struct Pose {
  Viewing viewing;
  Eigen::Vector3d focus;
  double distance;
};

/// Fits the cloud into a window of this width over height.
Pose frameCloud(const Appearance& appearance, const Viewing& viewing, double aspect);

/// Faces a hole from its outer side, or from the side that `from` is on if it has none.
Pose frameHole(const Appearance& appearance, const Loop& hole, const Pose& from);

/// The pose a share of the way through a flight.
Pose between(const Pose& from, const Pose& to, double share);

}  // namespace pcl::lodd::app
