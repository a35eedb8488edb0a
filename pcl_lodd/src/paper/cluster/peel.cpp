#include "paper/cluster/peel.h"

#include "paper/search/dense_search.h"

namespace pcl::lodd::detail {

void scaleColumns(Matrix<double>& points) {
  if (points.rows() == 0) return;
  for (auto column : points.colwise()) {
    // The values are halved first, so that the span of any finite values is finite.
    const double low = column.minCoeff() / 2;
    const double span = column.maxCoeff() / 2 - low;
    column = (column.array() / 2 - low) / (span > 0 ? span : 1);
  }
}

std::vector<int> clusterPeeled(const Matrix<double>& points, const std::vector<PointClass>& classes,
                               std::size_t fewest, const Clusterer& cluster) {
  std::vector<int> inner, outer;
  for (int row = 0; row < points.rows(); ++row) {
    (isBoundary(classes[row]) ? outer : inner).push_back(row);
  }
  if (outer.empty() || inner.size() < fewest) return cluster(points);
  const Matrix<double> interior = points(inner, Eigen::indexing::all);
  const std::vector<int> inner_labels = cluster(interior);
  const NeighbourGraph nearest = nearestRows(interior, points(outer, Eigen::indexing::all), 1);
  std::vector<int> labels(points.rows());
  for (std::size_t i = 0; i < inner.size(); ++i) labels[inner[i]] = inner_labels[i];
  for (std::size_t i = 0; i < outer.size(); ++i) labels[outer[i]] = inner_labels[*nearest.of(i)];
  return labels;
}

}  // namespace pcl::lodd::detail
