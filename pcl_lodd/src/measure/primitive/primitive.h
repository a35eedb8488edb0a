#pragma once

#include <pcl/lodd/shape.h>

#include "geometry/polygon.h"

namespace pcl::lodd::detail {

/// A 2-D primitive: a circle, a slot (a stadium) or a rectangle. Each is a rounded rectangle whose
/// corner radius is half its width, or zero.
struct Primitive {
  /// The centre's x and y, the width, the length, and the axis's angle. A circle has three.
  using Parameters = Eigen::Matrix<double, 5, 1>;
  static constexpr Eigen::Index kWidth = 2;
  static constexpr Eigen::Index kLength = 3;

  ShapeType type = ShapeType::free;
  Eigen::Vector2d centre = Eigen::Vector2d::Zero();
  Eigen::Vector2d axis = Eigen::Vector2d::UnitX();
  double length = 0;
  double width = 0;

  Eigen::Index parameterCount() const { return type == ShapeType::circle ? 3 : 5; }
  Eigen::VectorXd parameters() const;
  /// The primitive of this type whose parameters are the first of `values`.
  Primitive with(const Eigen::VectorXd& values) const;

  /// A point along the axis and across it, from the centre.
  Eigen::Vector2d local(const Eigen::Vector2d& point) const {
    return {axis.dot(point - centre), across().dot(point - centre)};
  }
  /// The signed distance from the edge, negative inside.
  double distance(const Eigen::Vector2d& point) const;
  /// The same, and its derivatives. The first two are the inward normal.
  double distance(const Eigen::Vector2d& point, Parameters& gradient) const;
  double area(Parameters& gradient) const;
  double perimeter() const;
  /// Counter-clockwise, with this many chords for each quarter circle that it has.
  Polygon polygon(int chords) const;

  /// The arc length from the tip of the axis, counter-clockwise, to a point's projection on the
  /// edge.
  double arcOf(const Eigen::Vector2d& point) const;
  /// The point at an arc length, and the angle by which the tangent has turned on the way there.
  Eigen::Vector2d pointAt(double arc, double* turn = nullptr) const;

 private:
  double radius() const {
    return type == ShapeType::circle || type == ShapeType::slot ? width / 2 : 0;
  }
  Eigen::Vector2d across() const { return {-axis.y(), axis.x()}; }
  /// Half the straight sides: those along the axis, and those across it.
  Eigen::Vector2d straight() const { return {length / 2 - radius(), width / 2 - radius()}; }
};

// The fits spend most of their time in these two.
inline double Primitive::distance(const Eigen::Vector2d& point) const {
  const Eigen::Vector2d beyond = local(point).cwiseAbs() - straight();
  return beyond.cwiseMax(0).norm() + std::min(beyond.maxCoeff(), 0.0) - radius();
}

inline double Primitive::distance(const Eigen::Vector2d& point, Parameters& gradient) const {
  const Eigen::Vector2d at = local(point);
  const Eigen::Vector2d beyond = at.cwiseAbs() - straight();
  // The outward normal, mirrored into the first quadrant.
  Eigen::Vector2d out = Eigen::Vector2d::Unit(beyond.x() > beyond.y() ? 0 : 1);
  if (beyond.minCoeff() > 0) out = beyond / beyond.norm();
  const double along = std::copysign(out.x(), at.x()), aside = std::copysign(out.y(), at.y());
  gradient.head<2>() = -along * axis - aside * across();
  gradient[kWidth] = type == ShapeType::circle ? -0.5
                     : type == ShapeType::slot ? (out.x() - 1) / 2
                                               : -out.y() / 2;
  gradient[kLength] = -out.x() / 2;
  gradient[4] = along * at.y() - aside * at.x();
  return out.dot(beyond) - radius();
}

}  // namespace pcl::lodd::detail
