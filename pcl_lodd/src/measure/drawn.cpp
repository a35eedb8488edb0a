#include "measure/drawn.h"

#include "measure/shape_frame.h"

namespace pcl::lodd::detail {

std::vector<Eigen::Vector3d> lineOf(const Loop& loop, std::vector<Eigen::Vector3d> points) {
  // Chords for each quarter circle. They stay within a 400th of the radius.
  constexpr int kChords = 12;
  const Shape& shape = loop.shape;
  if (shape.type != ShapeType::free) points = inSpace(shape, primitiveOf(shape).polygon(kChords));
  if (loop.closed) points.push_back(points.front());
  return points;
}

}  // namespace pcl::lodd::detail
