#pragma once

#include "search/point_tree.h"

namespace pcl::lodd::detail {

/// The distinct, finite points of a cloud or table.
struct DistinctRows {
  /// In the order of the rows, so that ties go to the earlier row, as in the published tables.
  explicit DistinctRows(const MatrixRef<double>& rows);
  /// The points of a tree, in its local frame.
  DistinctRows(const Points& cloud, const PointTree& tree);

  std::size_t size() const { return copies.size(); }
  auto point(std::size_t index) const { return points.row(static_cast<Eigen::Index>(index)); }

  Matrix<double> points;
  /// How many rows have each position.
  std::vector<std::uint32_t> copies;
  /// For each row of the input, its distinct row, or -1.
  std::vector<int> of_row;
};

/// k neighbours for each query, nearest first. Ties go to the lower index.
struct NeighbourGraph {
  NeighbourGraph(std::size_t queries, std::size_t neighbours)
      : size(queries), k(neighbours), indices(size * k), distances(size * k) {}

  std::size_t size;
  std::size_t k;
  Buffer<std::uint32_t> indices;
  Buffer<double> distances;

  const std::uint32_t* of(std::size_t query) const { return indices.data() + query * k; }
  double distance(std::size_t query, std::size_t j) const { return distances[query * k + j]; }
};

/// Each point's k nearest other points, or all of them if there are fewer.
NeighbourGraph graphOf(const PointTree& tree, std::size_t k);

}  // namespace pcl::lodd::detail
