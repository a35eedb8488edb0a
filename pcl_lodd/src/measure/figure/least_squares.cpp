#include "measure/figure/least_squares.h"

#include <Eigen/Cholesky>
#include <unsupported/Eigen/NonLinearOptimization>

namespace pcl::lodd::detail {
namespace {

// A step of a fifth of a standard deviation gains this much.
constexpr double kLeastGain = 0.04;
// Fits of the right figure take 3 to 12 steps.
constexpr int kMostSteps = 30;
// Far above rounding, and far below any sum that counts. It lets a parameter have no effect.
constexpr double kRidge = 1e-12;

/// The residuals as Eigen's solver calls for them. It asks for derivatives only where it last asked
/// for values, so one evaluation serves both.
class Problem {
 public:
  Problem(const ResidualsAt& residuals_at, Eigen::Index parameters)
      : residuals_at_(residuals_at), parameters_(parameters) {}

  Eigen::Index values() const { return parameters_ + 1; }
  int operator()(const Eigen::VectorXd& parameters, Eigen::VectorXd& values) {
    triangle_ = residuals_at_(parameters).condensed(parameters_);
    values = triangle_.col(parameters_);
    return triangle_.allFinite() ? 0 : -1;
  }
  int df(const Eigen::VectorXd& /*parameters*/, Eigen::MatrixXd& jacobian) const {
    jacobian = triangle_.leftCols(parameters_);
    return 0;
  }

 private:
  const ResidualsAt& residuals_at_;
  Eigen::Index parameters_;
  Eigen::MatrixXd triangle_;
};

}  // namespace

Eigen::MatrixXd Residuals::condensed(Eigen::Index parameters) const {
  Eigen::MatrixXd products(parameters + 1, parameters + 1);
  products << gradients_.topLeftCorner(parameters, parameters), mixed_.head(parameters),
      mixed_.head(parameters).transpose(), squares_;
  products.diagonal().array() += kRidge * (products.diagonal().array() + 1);
  return products.llt().matrixU();
}

double minimise(const ResidualsAt& residuals_at, Eigen::VectorXd& parameters) {
  namespace status = Eigen::LevenbergMarquardtSpace;
  Problem problem(residuals_at, parameters.size());
  Eigen::LevenbergMarquardt<Problem> solver(problem);
  solver.parameters.maxfev = 2 * kMostSteps;
  if (solver.minimizeInit(parameters) != status::NotStarted) {
    return std::numeric_limits<double>::infinity();
  }
  solver.parameters.ftol = kLeastGain / (1 + solver.fnorm * solver.fnorm);
  for (int step = 0; step < kMostSteps; ++step) {
    if (solver.minimizeOneStep(parameters) != status::Running) break;
  }
  return solver.fnorm * solver.fnorm;
}

}  // namespace pcl::lodd::detail
