#pragma once

#include "boundary/contour.h"
#include "core/points.h"
#include "geometry/polygon.h"

namespace pcl::lodd::detail {

/// Sets the loop's centre, perimeter, area and diameter, and the normal that it winds about.
void measure(Contour& contour);

/// The vertices in the plane of a measured loop, from its centre, along planeAxes(normal).
Polygon flatten(const Contour& contour);

/// Winds every contour about a normal that faces its outside or else the viewpoint, starts it at a
/// vertex that does not depend on the order of the rows, and numbers the contours, largest first.
void arrange(std::vector<Contour>& contours, const Eigen::Vector3d& viewpoint);

/// The contours' loops, each with its rows as indices.
std::vector<Loop> numberedLoops(const TracedBoundary& boundary);

/// The reverse: the contours of loops through some points.
TracedBoundary boundaryOf(const std::vector<Loop>& loops, const Points& points);

}  // namespace pcl::lodd::detail
