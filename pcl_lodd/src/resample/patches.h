#pragma once

#include "screen/local_geometry.h"

namespace pcl::lodd::detail {

/// A ball whose points are flat and two-dimensional.
struct Patch {
  /// On the plane of the points.
  Eigen::Vector3f centre;
  Eigen::Vector3f normal;
  float radius;
  /// The scan's resolution there: how far apart its points must be to look like an even sampling.
  float resolution;
  /// Points for each unit of area, where noise blurs the surface's edges; otherwise 0.
  float blurred_density;
};

/// The smallest patches that cover the places where a point's own neighbours show no surface: scan
/// lines, noise, double passes and depth terraces. Creases and solids get none.
std::vector<Patch> findPatches(const LocalGeometry& geometry, Space space);

}  // namespace pcl::lodd::detail
