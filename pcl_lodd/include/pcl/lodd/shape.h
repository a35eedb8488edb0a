#pragma once

#include <Eigen/Core>

namespace pcl::lodd {

/** \brief The simplest figure that the points along a loop support. */
enum class ShapeType {
  free,  ///< None of the others. Its sizes are those of the smallest rectangle around the loop.
  circle,
  slot,  ///< Two parallel sides, and a half circle at each end.
  rectangle
};

/** \brief The figure fitted to the edge of a closed loop, in the units and frame of the input. */
struct Shape {
  /** Which figure it is. */
  ShapeType type = ShapeType::free;
  /** In the plane of the surface around the loop. */
  Eigen::Vector3d center = Eigen::Vector3d::Zero();
  /** The unit direction of `length`. */
  Eigen::Vector3d axis = Eigen::Vector3d::UnitX();
  /** Unit normal of the figure's plane, on the same side as the loop's. */
  Eigen::Vector3d normal = Eigen::Vector3d::UnitZ();
  /** Never less than `width`. Both are a circle's diameter, and 0 for an open loop. */
  double length = 0;
  /** The size across `axis`. */
  double width = 0;
  /** The standard deviation of `width` that sampling, noise and the edge's departure from the
   * figure cause. The sensor's own errors of scale are not in it. */
  double uncertainty = 0;
  /** Inside the figure, or inside a free shape's outline. A hole's islands are taken off. */
  double area = 0;
  /** Of the figure, or of a free shape's outline. */
  double perimeter = 0;
};

/** \brief Why a sensor has no points in a hole. */
enum class Cause {
  unknown,    ///< There is no viewpoint, or the loop is a rim.
  opening,    ///< Rays pass through and hit something beyond.
  shadow,     ///< Something nearer hides the surface.
  no_return,  ///< Nothing came back.
  mixed       ///< Rays pass through a part of it, and something nearer hides another part.
};

}  // namespace pcl::lodd
