// What is seen at a pixel of the window, or within a box.
#pragma once

#include "viewer/layout.h"
#include "viewer/session.h"

namespace pcl::lodd::app {

/// How a camera maps the scene to the window.
struct Projection {
  Eigen::Matrix4d to_clip;
  Eigen::Vector3d eye;
  /// The part of the window that holds the picture.
  Pixels frame;

  /// Nothing for a point that is behind the eye, or too far to be drawn.
  std::optional<Eigen::Vector2d> pixelOf(const Eigen::Vector3d& point) const;
  /// The length of a pixel at a point.
  double pixelAt(const Eigen::Vector3d& point) const;
  /// From the nearest depth that is drawn.
  Eigen::ParametrizedLine<double, 3> rayAt(const Eigen::Vector2d& pixel) const;
};

struct Hit {
  /// The row of the closest point in sight, or -1.
  int row = -1;
  /// The nearest listed loop whose tint or line is in sight, or null.
  const Loop* loop = nullptr;
};

Hit pick(const Session& session, const Projection& projection, const Eigen::Vector2d& pixel);

/// The rows that lie in a box at any depth, and are not cut away.
std::vector<int> rowsIn(const Session& session, const Projection& projection, const Pixels& box);

}  // namespace pcl::lodd::app
