#pragma once

#include "geometry/polygon.h"
#include "measure/figure/figure.h"

namespace pcl::lodd::detail {

/// The free figure: the rectangle of least area around a polygon.
Figure smallestRectangle(const Polygon& polygon);

/// A figure, and the root mean square of its distances from a polygon's vertices.
struct Guess {
  Figure figure;
  double error;
};

/// A circle, a slot and a rectangle, each with the polygon's centroid and about its area. They take
/// no iteration. `box` is the polygon's smallest rectangle.
std::vector<Guess> guessFigures(const Polygon& polygon, const Figure& box);

}  // namespace pcl::lodd::detail
