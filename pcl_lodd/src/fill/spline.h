#pragma once

#include <Eigen/Core>
#include <vector>

namespace pcl::lodd::detail {

/// A smooth height over a plane: a quadratic plus a weighted |x - knot|^3 for each knot. The
/// quadratic carries curvature across a gap in the knots, which a thin plate alone would flatten.
class Spline {
 public:
  /// Fits the knots (u, v, height), and smooths over about the length `smoothing`.
  Spline(const std::vector<Eigen::Vector3d>& knots, double smoothing);

  /// The height, and its slopes along u and v.
  Eigen::Vector3d at(const Eigen::Vector2d& place) const;

 private:
  double unit_ = 0;
  Eigen::ArrayXd u_, v_, weights_;
  Eigen::Matrix<double, 6, 1> quadratic_;
};

}  // namespace pcl::lodd::detail
