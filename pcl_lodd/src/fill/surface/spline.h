#pragma once

#include <Eigen/Core>
#include <Eigen/LU>
#include <limits>
#include <vector>

namespace pcl::lodd::detail::patching {

/// A value that a spline should come near at some position.
struct Knot {
  Eigen::Vector3d position;
  double value = 0;
  /// How much less certain it is than an ordinary knot.
  double variance = 1;
};

/// How freely a spline follows its knots.
struct Stiffness {
  static constexpr double kEndless = std::numeric_limits<double>::infinity();

  /// Of the polynomial: 1 or 2.
  int degree = 1;
  /// The length that it smooths over. If that is endless, only the polynomial is left.
  double smoothing = kEndless;
  /// The length over which a slope is carried on. Beyond it the spline is taut, like a membrane.
  double range = kEndless;
  /// Whether curvature is carried on too, by the kernel -r^5. That needs degree 2 and no range.
  bool quintic = false;
};

/// A smooth function in space: a polynomial plus a weighted |x - knot|^3 for each knot. Read as
/// kriging, it also tells how uncertain it is between the knots.
class Spline {
 public:
  struct Sample {
    double value;
    Eigen::Vector3d gradient;
  };

  Spline(const std::vector<Knot>& knots, const Stiffness& stiffness);

  Sample at(const Eigen::Vector3d& position) const;
  /// The variance of the value, in units of an ordinary knot's.
  double varianceAt(const Eigen::Vector3d& position) const;
  /// Where the gradient of a polynomial of degree 2 is zero. It is not finite if there is no such
  /// point.
  Eigen::Vector3d stationaryPoint() const;

 private:
  using Polynomial = Eigen::Matrix<double, 10, 1>;

  Eigen::Vector3d scaled(const Eigen::Vector3d& position) const {
    return (position - centre_) / unit_;
  }
  Polynomial monomials(const Eigen::Vector3d& p) const;
  /// Each knot's kernel at a scaled position, and then the monomials.
  Eigen::VectorXd basis(const Eigen::Vector3d& p) const;

  int degree_;
  bool quintic_;
  Eigen::Vector3d centre_ = Eigen::Vector3d::Zero();
  double unit_ = 0;
  double range_ = 0;
  double nugget_ = 1;
  Eigen::ArrayXd x_, y_, z_, weights_;
  Polynomial polynomial_;
  Eigen::PartialPivLU<Eigen::MatrixXd> system_;
};

}  // namespace pcl::lodd::detail::patching
