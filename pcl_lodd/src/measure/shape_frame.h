#pragma once

#include <Eigen/Geometry>

#include "measure/primitive/primitive.h"

namespace pcl::lodd::detail {

/// A shape as a primitive in its own plane, whose x runs along its axis from its centre.
inline Primitive primitiveOf(const Shape& shape) {
  return {shape.type, {0, 0}, {1, 0}, shape.length, shape.width};
}

/// A position's x and y in that plane, and its height above it.
inline Eigen::Vector3d inFrameOf(const Shape& shape, const Eigen::Vector3d& position) {
  const Eigen::Vector3d offset = position - shape.center;
  return {shape.axis.dot(offset), shape.normal.cross(shape.axis).dot(offset),
          shape.normal.dot(offset)};
}

/// The positions of places in that plane.
inline std::vector<Eigen::Vector3d> inSpace(const Shape& shape, const Polygon& places) {
  std::vector<Eigen::Vector3d> positions;
  positions.reserve(places.size());
  for (const Eigen::Vector2d& place : places) {
    positions.emplace_back(shape.center + place.x() * shape.axis +
                           place.y() * shape.normal.cross(shape.axis));
  }
  return positions;
}

}  // namespace pcl::lodd::detail
