#include <pcl/lodd/cluster.h>
#include <pcl/lodd/detail/objects.h>

#include <stdexcept>

#include "core/no_returns.h"
#include "core/option_table.h"
#include "core/parallel.h"
#include "core/statistics.h"
#include "paper/cluster/dbscan.h"
#include "paper/cluster/density_peaks.h"
#include "paper/cluster/kmeans.h"
#include "paper/cluster/objects.h"
#include "paper/cluster/peel.h"
#include "paper/table.h"
#include "pipeline/crop.h"
#include "pipeline/scores.h"

namespace pcl::lodd {
namespace detail {
namespace {

/// A ratio method's result, with no loops.
Result cutPoints(const MatrixRef<double>& points, Options options) {
  if (crops(options)) throw std::invalid_argument("clustering and splitting take no crop");
  if (options.method == Method::automatic) options.method = Method::alodd;
  if (points.cols() != 2 && points.cols() != 3) return detectInTable(points, options);
  Scan scan(Points(points), {});
  return cutScores(scan, options);
}

void check(const ClusterOptions& options) {
  validate(options.detector);
  if (!(options.eps >= 0)) throw std::invalid_argument("eps must not be negative");
  if (options.min_points < 1) throw std::invalid_argument("min_points must be at least 1");
}

std::vector<int> clusterFinite(const Matrix<double>& points, const ClusterOptions& options) {
  Options detector = options.detector;
  if (options.clusters > 0) detector.clusters = options.clusters;
  const std::vector<PointClass> classes =
      options.peel ? cutPoints(points, detector).classes : std::vector<PointClass>(points.rows());
  if (options.algorithm == ClusterOptions::Algorithm::dbscan) {
    return clusterPeeled(points, classes, options.min_points, [&](const Matrix<double>& interior) {
      return dbscan(interior,
                    options.eps > 0 ? options.eps : estimateEps(interior, options.min_points),
                    options.min_points);
    });
  }
  const Matrix<double> seeds = densityPeaks(points, options.clusters);
  return clusterPeeled(points, classes, options.clusters,
                       [&](const Matrix<double>& interior) { return kMeans(interior, seeds); });
}

}  // namespace

std::vector<std::vector<int>> findObjects(const MatrixRef<float>& points,
                                          const std::vector<int>& rows,
                                          const ClusterOptions& options) {
  check(options);
  const Job job(options.detector.threads);
  const Returns<float> returns(points, {});
  std::vector<int> finite;
  for (const int row : rows) {
    if (row < 0 || row >= points.rows()) {
      throw std::invalid_argument("an index lies outside the input cloud");
    }
    if (returns.rows().row(row).allFinite()) finite.push_back(row);
  }
  std::sort(finite.begin(), finite.end());
  const Matrix<double> scene = points(finite, Eigen::indexing::all).cast<double>();
  const double eps = options.eps > 0 ? options.eps : estimateEps(scene, options.min_points);
  const std::vector<PointClass> classes = cutPoints(scene, options.detector).classes;

  std::vector<std::vector<int>> objects =
      partObjects(scene, classes, eps, options.min_points, options.detector.k);
  for (std::vector<int>& object : objects) {
    for (int& row : object) row = finite[row];
  }
  std::stable_sort(objects.begin(), objects.end(),
                   [](const auto& a, const auto& b) { return a.size() > b.size(); });
  return objects;
}

}  // namespace detail

std::vector<int> cluster(const MatrixRef<double>& points, const ClusterOptions& options) {
  detail::check(options);
  if (points.cols() < 2) throw std::invalid_argument("points need at least two coordinates");
  const detail::Job job(options.detector.threads);
  std::vector<int> rows;
  for (int row = 0; row < points.rows(); ++row) {
    if (points.row(row).allFinite()) rows.push_back(row);
  }
  if (options.algorithm == ClusterOptions::Algorithm::kmeans &&
      (options.clusters < 1 || options.clusters > static_cast<int>(rows.size()))) {
    throw std::invalid_argument("clusters must be from 1 to the number of complete rows, " +
                                std::to_string(rows.size()));
  }
  Matrix<double> finite = points(rows, Eigen::indexing::all);
  if (options.scale) detail::scaleColumns(finite);
  const std::vector<int> found = detail::clusterFinite(finite, options);
  std::vector<int> labels(points.rows(), -1);
  for (std::size_t i = 0; i < rows.size(); ++i) labels[rows[i]] = found[i];
  return labels;
}

Split split(const MatrixRef<double>& points, double train_share, const Options& options) {
  detail::validate(options);
  if (!(train_share > 0 && train_share < 1)) {
    throw std::invalid_argument("the training share must be between 0 and 1");
  }
  const detail::Job job(options.threads);
  Options lodd = options;
  lodd.method = Method::lodd;
  const std::vector<float> scores = detail::cutPoints(points, lodd).scores;
  std::vector<int> order = detail::sequence<int>(scores.size());
  detail::eraseIf(order, [&](int row) { return std::isnan(scores[row]); });
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return scores[a] < scores[b]; });
  const auto middle = order.begin() + std::llround(train_share * static_cast<double>(order.size()));
  std::sort(order.begin(), middle);
  std::sort(middle, order.end());
  return {{order.begin(), middle}, {middle, order.end()}};
}

}  // namespace pcl::lodd
