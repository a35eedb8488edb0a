#pragma once

#include <pcl/lodd/result.h>

#include "viewer/appearance.h"

namespace pcl::lodd::app {

/// From where to look, in the scene's frame.
struct Viewing {
  /// Unit vectors: toward the eye, and up the screen.
  Eigen::Vector3d back;
  Eigen::Vector3d up;
};

/// The informative side: the sensor's for a camera's scan, the face of a flat one, the top of a
/// room, or else the side that the holes open to.
Viewing firstView(const Appearance& appearance, const Matrix<double>& points, const Sensor& sensor,
                  const std::vector<Loop>& loops);

}  // namespace pcl::lodd::app
