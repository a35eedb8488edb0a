#pragma once

#include <pcl/lodd/options.h>

#include "boundary/outline.h"
#include "core/points.h"
#include "geometry/polygon.h"

namespace pcl::lodd::detail {

/// Sets the loop's centre, perimeter, area and diameter, and the normal that it winds about.
void measure(Outline& outline);

/// The vertices in the plane of a measured loop, from its centre, along planeAxes(normal).
Polygon flatten(const Outline& outline);

/// Applies the diameter limits, winds every outline about a normal that faces the viewpoint, and
/// numbers them, largest first.
void arrange(Boundary& boundary, const Options& options, const Eigen::Vector3d& viewpoint);

/// The outlines' loops, each with its rows as indices.
std::vector<Loop> numberedLoops(const Boundary& boundary);

/// The reverse: the outlines of loops through some points.
Boundary boundaryOf(const std::vector<Loop>& loops, const Points& points);

}  // namespace pcl::lodd::detail
