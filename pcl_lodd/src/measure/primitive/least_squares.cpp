#include "measure/primitive/least_squares.h"

#include <Eigen/Cholesky>
#include <unsupported/Eigen/NonLinearOptimization>

namespace pcl::lodd::detail {
namespace {

// A step of a fifth of a standard deviation gains this much.
constexpr double kMinGain = 0.04;
// Chosen: fits of the right primitive take 3 to 12 steps.
constexpr int kMaxSteps = 30;
// Regularises a parameter that has no effect. Chosen between rounding and any sum that counts.
constexpr double kRidge = 1e-12;

/// The residuals as Eigen's solver calls for them. It asks for derivatives only where it last asked
/// for values, so one evaluation serves both.
class EigenFunctor {
 public:
  EigenFunctor(const Linearisation& linearise, Eigen::Index parameters)
      : linearise_(linearise), parameters_(parameters) {}

  Eigen::Index values() const { return parameters_ + 1; }
  int operator()(const Eigen::VectorXd& parameters, Eigen::VectorXd& values) {
    triangle_ = linearise_(parameters).choleskyFactor(parameters_);
    values = triangle_.col(parameters_);
    return triangle_.allFinite() ? 0 : -1;
  }
  int df(const Eigen::VectorXd& /*parameters*/, Eigen::MatrixXd& jacobian) const {
    jacobian = triangle_.leftCols(parameters_);
    return 0;
  }

 private:
  const Linearisation& linearise_;
  Eigen::Index parameters_;
  Eigen::MatrixXd triangle_;
};

}  // namespace

Eigen::MatrixXd NormalEquations::choleskyFactor(Eigen::Index parameters) const {
  Eigen::MatrixXd products(parameters + 1, parameters + 1);
  products << gradients_.topLeftCorner(parameters, parameters), mixed_.head(parameters),
      mixed_.head(parameters).transpose(), squares_;
  products.diagonal().array() += kRidge * (products.diagonal().array() + 1);
  return Eigen::MatrixXd(products.selfadjointView<Eigen::Upper>()).llt().matrixU();
}

double minimise(const Linearisation& linearise, Eigen::VectorXd& parameters) {
  namespace status = Eigen::LevenbergMarquardtSpace;
  EigenFunctor problem(linearise, parameters.size());
  Eigen::LevenbergMarquardt<EigenFunctor> solver(problem);
  solver.parameters.maxfev = 2 * kMaxSteps;
  if (solver.minimizeInit(parameters) != status::NotStarted) {
    return std::numeric_limits<double>::infinity();
  }
  solver.parameters.ftol = kMinGain / (1 + solver.fnorm * solver.fnorm);
  for (int step = 0; step < kMaxSteps; ++step) {
    if (solver.minimizeOneStep(parameters) != status::Running) break;
  }
  return solver.fnorm * solver.fnorm;
}

}  // namespace pcl::lodd::detail
