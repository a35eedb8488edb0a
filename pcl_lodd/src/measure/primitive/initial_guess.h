#pragma once

#include "geometry/polygon.h"
#include "measure/primitive/primitive.h"

namespace pcl::lodd::detail {

/// The minimum-area bounding rectangle, which stands for a free shape.
Primitive smallestRectangle(const Polygon& polygon);

/// A primitive, and the root mean square of its distances from a polygon's vertices.
struct Guess {
  Primitive primitive;
  double error;
};

/// A circle, a slot and a rectangle, by the method of moments. `box` is the polygon's smallest
/// rectangle.
std::vector<Guess> guessPrimitives(const Polygon& polygon, const Primitive& box);

}  // namespace pcl::lodd::detail
