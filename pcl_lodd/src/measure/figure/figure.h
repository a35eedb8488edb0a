#pragma once

#include <pcl/lodd/shape.h>

#include "geometry/polygon.h"

namespace pcl::lodd::detail {

/// A circle, a slot or a rectangle in a plane. Each is a rectangle whose corners have a radius of
/// half its width, or of none.
struct Figure {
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
  /// The figure of this type whose parameters are the first of `values`.
  Figure with(const Eigen::VectorXd& values) const;

  /// From the edge, and negative inside.
  double distance(const Eigen::Vector2d& point) const;
  /// The same, and its derivatives. The first two are the inward normal.
  double distance(const Eigen::Vector2d& point, Parameters& gradient) const;
  double area(Parameters& gradient) const;
  double perimeter() const;

  /// How far the edge runs from the tip of the axis, counter-clockwise, to its place nearest a
  /// point.
  double arcOf(const Eigen::Vector2d& point) const;
  /// The place at such an arc, and the angle by which the edge has turned on its way there.
  Eigen::Vector2d placeAt(double arc, double* turn = nullptr) const;

 private:
  double radius() const;
  Eigen::Vector2d across() const { return {-axis.y(), axis.x()}; }
  /// Half the straight sides: those along the axis, and those across it.
  Eigen::Vector2d straight() const { return {length / 2 - radius(), width / 2 - radius()}; }
  Eigen::Vector2d local(const Eigen::Vector2d& point) const {
    return {axis.dot(point - centre), across().dot(point - centre)};
  }
};

}  // namespace pcl::lodd::detail
