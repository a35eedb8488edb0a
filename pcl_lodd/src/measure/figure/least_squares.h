#pragma once

#include <Eigen/Core>
#include <functional>

namespace pcl::lodd::detail {

/// The sums of products of some residuals and their derivatives, which is all that a solver needs
/// of them.
class Residuals {
 public:
  /// By a figure's five parameters and one more. Those beyond a problem's own are ignored.
  using Gradient = Eigen::Matrix<double, 6, 1>;

  void add(double value, const Gradient& gradient) {
    gradients_.noalias() += gradient * gradient.transpose();
    mixed_ += value * gradient;
    squares_ += value * value;
  }

  /// An upper triangle that stands for all of the residuals: it has one row more than there are
  /// parameters, and the same sums of products. Its last column holds the values.
  Eigen::MatrixXd condensed(Eigen::Index parameters) const;

 private:
  Eigen::Matrix<double, 6, 6> gradients_ = Eigen::Matrix<double, 6, 6>::Zero();
  Gradient mixed_ = Gradient::Zero();
  double squares_ = 0;
};

using ResidualsAt = std::function<Residuals(const Eigen::VectorXd& parameters)>;

/// Moves the parameters to a minimum of the sum of squared residuals, and returns that sum, or
/// infinity if it has none. The residuals must be in standard deviations, since it stops at a gain
/// that means nothing in those units.
double minimise(const ResidualsAt& residuals_at, Eigen::VectorXd& parameters);

}  // namespace pcl::lodd::detail
