#include "paper/baselines/graph_scores.h"

#include <limits>

#include "core/parallel.h"
#include "core/statistics.h"
#include "paper/baselines/baselines.h"
#include "score/dispersion.h"

namespace pcl::lodd::detail {
namespace {

/// The squared norm of AA', from the products of A's rows in one triangle.
double squaredGramNorm(const Matrix<double>& rows) {
  double sum = 0;
  for (Eigen::Index i = 0; i < rows.rows(); ++i) {
    sum += 2 * (rows.topRows(i) * rows.row(i).transpose()).squaredNorm() +
           square(rows.row(i).squaredNorm());
  }
  return sum;
}

float loddOf(const DistinctRows& rows, const NeighbourGraph& graph, std::size_t point,
             const Options& options) {
  Matrix<double> directions = directionsOf(rows.points, graph, point);
  Eigen::VectorXd shares(directions.rows());
  auto room = static_cast<double>(placesLeft(options.k, rows.copies[point]));
  for (Eigen::Index j = 0; j < shares.size(); ++j) {
    shares[j] = std::min<double>(rows.copies[graph.of(point)[j]], room);
    room -= shares[j];
  }
  shares /= shares.sum();
  // With these rows A, C = A'A. The Gram matrix AA' has the same traces, and is smaller if d > k.
  const Eigen::RowVectorXd mean = shares.transpose() * directions;
  for (Eigen::Index j = 0; j < shares.size(); ++j) {
    directions.row(j) = std::sqrt(shares[j]) * (directions.row(j) - mean);
  }
  const double squares = directions.cols() > directions.rows()
                             ? squaredGramNorm(directions)
                             : (directions.transpose() * directions).squaredNorm();
  return LoddFormula(static_cast<double>(directions.cols()), options.weight)(
      directions.squaredNorm(), squares);
}

std::vector<double> distinctScores(const DistinctRows& rows, const NeighbourGraph& graph,
                                   const Options& options) {
  std::vector<double> scores(rows.size(), 0);
  if (graph.k == 0) return scores;
  switch (options.method) {
    case Method::border:
      return borderScores(graph);
    case Method::robp:
      return robpScores(graph);
    case Method::nc:
      return ncScores(rows.points, graph);
    case Method::dcm:
      return dcmScores(rows.points, graph);
    case Method::ldiv:
      return ldivScores(rows.points, graph);
    default:
      parallelEach(rows.size(), kHeavyGrain,
                   [&](std::size_t i) { scores[i] = loddOf(rows, graph, i, options); });
  }
  return scores;
}

}  // namespace

Matrix<double> directionsOf(const Matrix<double>& points, const NeighbourGraph& graph,
                            std::size_t point) {
  Matrix<double> directions(graph.k, points.cols());
  for (Eigen::Index j = 0; j < directions.rows(); ++j) {
    directions.row(j) =
        points.row(graph.of(point)[j]) - points.row(static_cast<Eigen::Index>(point));
    directions.row(j).normalize();
  }
  return directions;
}

std::vector<float> graphScores(const DistinctRows& rows, const NeighbourGraph& graph,
                               const Options& options) {
  const std::vector<double> distinct = distinctScores(rows, graph, options);
  std::vector<float> scores;
  scores.reserve(rows.of_row.size());
  for (const int index : rows.of_row) {
    scores.push_back(index < 0 ? std::numeric_limits<float>::quiet_NaN()
                               : static_cast<float>(distinct[index]));
  }
  return scores;
}

}  // namespace pcl::lodd::detail
