#include "paper/cluster/kmeans.h"

#include "core/parallel.h"

namespace pcl::lodd::detail {

std::vector<int> kMeans(const Matrix<double>& points, Matrix<double> centres) {
  constexpr int kMaxIterations = 300;
  std::vector<int> labels(points.rows(), -1);
  Eigen::VectorXd misfit(points.rows());
  for (int round = 0; round < kMaxIterations; ++round) {
    const std::vector<int> before = labels;
    parallelEach(labels.size(), kHeavyGrain, [&](std::size_t index) {
      const auto row = static_cast<Eigen::Index>(index);
      misfit[row] =
          (centres.rowwise() - points.row(row)).rowwise().squaredNorm().minCoeff(&labels[row]);
    });
    Eigen::VectorXd sizes = Eigen::VectorXd::Zero(centres.rows());
    for (const int label : labels) ++sizes[label];
    // An empty cluster takes the point that fits its own worst.
    for (int empty = 0; empty < centres.rows(); ++empty) {
      Eigen::Index worst = 0;
      if (sizes[empty] > 0 || misfit.maxCoeff(&worst) <= 0) continue;
      misfit[worst] = 0;
      --sizes[labels[worst]];
      ++sizes[labels[worst] = empty];
    }
    if (labels == before) break;
    Matrix<double> sums = Matrix<double>::Zero(centres.rows(), centres.cols());
    for (Eigen::Index row = 0; row < points.rows(); ++row) sums.row(labels[row]) += points.row(row);
    for (Eigen::Index centre = 0; centre < centres.rows(); ++centre) {
      if (sizes[centre] > 0) centres.row(centre) = sums.row(centre) / sizes[centre];
    }
  }
  return labels;
}

}  // namespace pcl::lodd::detail
