#pragma once

#include <Eigen/Core>
#include <Eigen/LU>
#include <limits>
#include <vector>

namespace pcl::lodd::detail::patching {

/// A value that an RBF should come near at some position.
struct Constraint {
  Eigen::Vector3d position;
  double value = 0;
  /// Relative to that of an ordinary constraint.
  double variance = 1;
};

/// The kernel, the polynomial and the regularisation of an RBF.
struct RbfModel {
  static constexpr double kInfinite = std::numeric_limits<double>::infinity();

  /// Of the polynomial: 1 or 2.
  int degree = 1;
  /// The length that it smooths over. If that is infinite, only the polynomial is left.
  double smoothing = kInfinite;
  /// The length over which a slope is extrapolated. Beyond it, it is a spline in tension.
  double range = kInfinite;
  /// Whether curvature is extrapolated too, by the kernel -r^5. That needs degree 2 and no range.
  bool quintic = false;
};

/// A smoothing radial basis function in space: a polynomial plus a weighted r^3 about each
/// constraint. Read as kriging, it also gives its variance between them.
class Rbf {
 public:
  struct Value {
    double value;
    Eigen::Vector3d gradient;
  };

  Rbf(const std::vector<Constraint>& constraints, const RbfModel& model);

  Value at(const Eigen::Vector3d& position) const;
  /// The variance of the value, in units of an ordinary constraint's.
  double varianceAt(const Eigen::Vector3d& position) const;

 private:
  using Polynomial = Eigen::Matrix<double, 10, 1>;

  Eigen::Vector3d scaled(const Eigen::Vector3d& position) const {
    return (position - centre_) / unit_;
  }
  Polynomial monomials(const Eigen::Vector3d& p) const;
  /// Each centre's kernel at a scaled position, and then the monomials.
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
