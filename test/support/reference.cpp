#include "support/reference.h"

#ifndef PCL_LODD_WITHOUT_HIGHWAY
#include <hwy/targets.h>
#endif

#include <Eigen/Eigenvalues>

namespace pcl::lodd::test {

std::vector<std::pair<double, int>> byDistance(const Matrix<double>& points,
                                               const Eigen::RowVectorXd& from) {
  std::vector<std::pair<double, int>> all;
  for (int row = 0; row < points.rows(); ++row) {
    if (points.row(row).allFinite()) all.emplace_back((points.row(row) - from).norm(), row);
  }
  std::sort(all.begin(), all.end());
  return all;
}

double referenceLodd(const Matrix<double>& points, const Eigen::RowVectorXd& at, int k,
                     double weight, double radius) {
  std::vector<int> near;
  int at_zero = 0;
  for (const auto& [distance, row] : byDistance(points, at)) {
    if (distance == 0 && at_zero++ > 0) --k;  // A copy is a neighbour, with no direction.
    if (distance > 0 && (radius > 0 ? distance <= radius : static_cast<int>(near.size()) < k)) {
      near.push_back(row);
    }
  }
  Eigen::MatrixXd directions =
      (points(near, Eigen::indexing::all).rowwise() - at).rowwise().normalized();
  directions.rowwise() -= directions.colwise().mean().eval();
  const Eigen::MatrixXd covariance = directions.transpose() * directions / near.size();
  const Eigen::VectorXd l =
      Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>(covariance, Eigen::EigenvaluesOnly)
          .eigenvalues();
  const auto d = static_cast<double>(points.cols());
  return weight * l.sum() * l.sum() +
         d * (1 - weight) / (d - 1) * (l.sum() * l.sum() - l.squaredNorm());
}

void forEachSimdTarget(const std::function<void(const char*)>& check) {
#ifdef PCL_LODD_WITHOUT_HIGHWAY
  check("the compiler's vectors");
#else
  std::vector<std::int64_t> targets = hwy::SupportedAndGeneratedTargets();
  std::reverse(targets.begin(), targets.end());
  for (const std::int64_t target : targets) {
    hwy::SetSupportedTargetsForTest(target);
    check(hwy::TargetName(target));
  }
  hwy::SetSupportedTargetsForTest(0);
#endif
}

std::vector<Loop> loopsOfKind(const Result& result, LoopKind kind) {
  std::vector<Loop> loops;
  std::copy_if(result.loops.begin(), result.loops.end(), std::back_inserter(loops),
               [&](const Loop& loop) { return loop.kind == kind; });
  return loops;
}

}  // namespace pcl::lodd::test
