#include "paper/baselines/baselines.h"

#include <Eigen/Cholesky>
#include <limits>

#include "core/parallel.h"
#include "core/statistics.h"
#include "paper/baselines/graph_scores.h"

namespace pcl::lodd::detail {

std::vector<double> borderScores(const NeighbourGraph& graph) {
  std::vector<double> scores(graph.size, 0);
  for (const std::uint32_t neighbour : graph.indices) ++scores[neighbour];
  return scores;
}

std::vector<double> robpScores(const NeighbourGraph& graph) {
  std::vector<double> scores(graph.size, 0);
  for (std::size_t i = 0; i < graph.size; ++i) {
    const double knn_radius =
        std::max(graph.distance(i, graph.k - 1), std::numeric_limits<double>::min());
    for (std::size_t j = 0; j < graph.k; ++j) {
      scores[graph.of(i)[j]] += 1 / (1 + square(graph.distance(i, j) / knn_radius));
    }
  }
  return scores;
}

std::vector<double> ncScores(const Matrix<double>& points, const NeighbourGraph& graph) {
  const auto k = static_cast<Eigen::Index>(graph.k);
  std::vector<std::uint8_t> gains(graph.indices.size());
  parallelEach(graph.size, kHeavyGrain, [&](std::size_t i) {
    const Matrix<double> directions = directionsOf(points, graph, i);
    Eigen::MatrixXd gram = directions * directions.transpose();
    // The authors call the matrix singular when its determinant is at most machine epsilon.
    if (k > points.cols() ||
        std::abs(gram.ldlt().vectorD().prod()) <= std::numeric_limits<double>::epsilon()) {
      gram.diagonal().array() += 0.01 / static_cast<double>(k) * gram.trace();
    }
    Eigen::VectorXd weights = gram.ldlt().solve(Eigen::VectorXd::Ones(k));
    weights /= weights.sum();
    for (Eigen::Index j = 0; j < k; ++j) {
      gains[i * k + j] = weights[j] > 0 && weights[j] < 1 ? 1 : 0;
    }
  });
  std::vector<double> scores(graph.size, 0);
  for (std::size_t edge = 0; edge < gains.size(); ++edge) {
    scores[graph.indices[edge]] += gains[edge];
  }
  return scores;
}

std::vector<double> ldivScores(const Matrix<double>& points, const NeighbourGraph& graph) {
  const auto k = static_cast<Eigen::Index>(graph.k);
  const std::vector<double> border = borderScores(graph);
  std::vector<double> scores(graph.size);
  parallelEach(graph.size, kHeavyGrain, [&](std::size_t i) {
    const std::uint32_t* near = graph.of(i);
    Eigen::MatrixXd apart = Eigen::MatrixXd::Zero(k, k);
    for (Eigen::Index a = 0; a < k; ++a) {
      for (Eigen::Index b = 0; b < a; ++b) {
        apart(a, b) = apart(b, a) = (points.row(near[a]) - points.row(near[b])).norm();
      }
    }
    Eigen::Index medoid = 0;
    apart.colwise().sum().minCoeff(&medoid);
    double spread = 0;
    for (Eigen::Index j = 0; j < k; ++j) spread += apart(j, medoid) * border[near[j]];
    scores[i] = spread > 0 ? graph.distance(i, medoid) / spread : 0;
  });
  return scores;
}

}  // namespace pcl::lodd::detail
