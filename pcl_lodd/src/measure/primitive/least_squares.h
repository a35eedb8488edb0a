#pragma once

#include <Eigen/Core>
#include <functional>

namespace pcl::lodd::detail {

/// J'J, J'r and r'r of some residuals r, which is all that a solver needs of them.
class NormalEquations {
 public:
  /// By a primitive's five parameters and one more. Those beyond a problem's own are ignored.
  using Gradient = Eigen::Matrix<double, 6, 1>;

  void add(double value, const Gradient& gradient) {
    // The upper triangle, in pairs of rows.
    gradients_.topLeftCorner<2, 2>().noalias() +=
        gradient.head<2>() * gradient.head<2>().transpose();
    gradients_.block<4, 2>(0, 2).noalias() +=
        gradient.head<4>() * gradient.segment<2>(2).transpose();
    gradients_.rightCols<2>().noalias() += gradient * gradient.tail<2>().transpose();
    mixed_ += value * gradient;
    squares_ += value * value;
  }

  /// R of the QR factorisation of [J r]: an equivalent problem with one more row than parameters.
  Eigen::MatrixXd choleskyFactor(Eigen::Index parameters) const;

 private:
  Eigen::Matrix<double, 6, 6> gradients_ = Eigen::Matrix<double, 6, 6>::Zero();
  Gradient mixed_ = Gradient::Zero();
  double squares_ = 0;
};

using Linearisation = std::function<NormalEquations(const Eigen::VectorXd& parameters)>;

/// Minimises the sum of squared residuals by Levenberg-Marquardt, and returns it, or infinity on
/// failure. The residuals must be in standard deviations, which the stopping rule assumes.
double minimise(const Linearisation& linearise, Eigen::VectorXd& parameters);

}  // namespace pcl::lodd::detail
