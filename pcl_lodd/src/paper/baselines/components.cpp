#include "paper/baselines/components.h"

#include <Eigen/Eigenvalues>

namespace pcl::lodd::detail {
namespace {

using Solver = Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>;

/// A'A, or AA' where that is smaller. Their eigenvalues above zero are the same.
Eigen::MatrixXd smallerProduct(const Matrix<double>& a) {
  if (a.cols() > a.rows()) return a * a.transpose();
  return a.transpose() * a;
}

}  // namespace

Matrix<double> leadingComponents(const Matrix<double>& points, Eigen::Index count) {
  const Matrix<double> centred = points.rowwise() - points.colwise().mean();
  const Solver solver(smallerProduct(centred));
  if (points.cols() <= points.rows()) return centred * solver.eigenvectors().rightCols(count);
  return solver.eigenvectors().rightCols(count) *
         solver.eigenvalues().tail(count).cwiseMax(0).cwiseSqrt().asDiagonal();
}

Eigen::VectorXd componentVariances(const Matrix<double>& points, const Eigen::VectorXd& weights) {
  const Eigen::VectorXd shares = weights / weights.sum();
  const Eigen::RowVectorXd mean = shares.transpose() * points;
  const Matrix<double> centred = shares.cwiseSqrt().asDiagonal() * (points.rowwise() - mean);
  return Solver(smallerProduct(centred), Eigen::EigenvaluesOnly).eigenvalues().reverse();
}

}  // namespace pcl::lodd::detail
