#include "measure/drawn.h"

#include <Eigen/Geometry>

#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

/// Points along a fitted primitive, counter-clockwise about its normal.
std::vector<Eigen::Vector3d> edgeOf(const Shape& shape) {
  // Chords for each quarter circle. They stay within a 400th of the radius.
  constexpr int kChords = 12;
  std::vector<Eigen::Vector3d> edge;
  const double radius = shape.type == ShapeType::rectangle ? 0 : shape.width / 2;
  const Eigen::Vector3d across = shape.normal.cross(shape.axis);
  const int points = radius == 0 ? 1 : shape.type == ShapeType::circle ? kChords : kChords + 1;
  for (int corner = 0; corner < 4; ++corner) {
    const double x = (corner % 3 == 0 ? 1 : -1) * (shape.length / 2 - radius);
    const double y = (corner < 2 ? 1 : -1) * (shape.width / 2 - radius);
    for (int i = 0; i < points; ++i) {
      const double angle = kPi / 2 * (corner + static_cast<double>(i) / kChords);
      edge.emplace_back(shape.center + (x + radius * std::cos(angle)) * shape.axis +
                        (y + radius * std::sin(angle)) * across);
    }
  }
  return edge;
}

}  // namespace

std::vector<Eigen::Vector3d> lineOf(const Loop& loop, std::vector<Eigen::Vector3d> points) {
  if (loop.shape.type != ShapeType::free) points = edgeOf(loop.shape);
  if (loop.closed) points.push_back(points.front());
  return points;
}

}  // namespace pcl::lodd::detail
