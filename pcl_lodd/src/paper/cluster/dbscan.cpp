#include "paper/cluster/dbscan.h"

#include "core/statistics.h"
#include "paper/search/dense_search.h"
#include "paper/search/row_blocks.h"

namespace pcl::lodd::detail {
namespace {

/// `near(point, found)` lists the distinct rows within eps of one, itself included.
template <typename Near>
std::vector<int> grow(const DistinctRows& rows, int min_points, const Near& near) {
  std::vector<int> labels(rows.size(), -1);
  std::vector<bool> expanded(rows.size(), false);
  std::vector<std::uint32_t> pending, found;
  int label = 0;
  for (std::uint32_t seed = 0; seed < rows.size(); ++seed) {
    if (expanded[seed]) continue;
    for (pending = {seed}; !pending.empty(); found.clear()) {
      const std::uint32_t point = pending.back();
      pending.pop_back();
      if (expanded[point]) continue;
      expanded[point] = true;
      near(point, found);
      std::size_t count = 0;
      for (const std::uint32_t other : found) count += rows.copies[other];
      if (count < static_cast<std::size_t>(min_points)) continue;
      for (const std::uint32_t other : found) {
        if (labels[other] >= 0) continue;
        labels[other] = label;
        pending.push_back(other);
      }
    }
    label += labels[seed] >= 0 ? 1 : 0;
  }
  std::vector<int> of_row;
  for (const int index : rows.of_row) of_row.push_back(labels[index]);
  return of_row;
}

}  // namespace

std::vector<int> dbscan(const Matrix<double>& points, double eps, int min_points) {
  if (points.cols() <= 3) {
    const Points cloud{MatrixRef<double>(points)};
    const PointTree tree(cloud);
    std::vector<Neighbour> near;
    return grow(
        DistinctRows(cloud, tree), min_points, [&](PointId id, std::vector<std::uint32_t>& found) {
          tree.within(tree.position(id), static_cast<float>(square(eps * cloud.scale())), near);
          for (const Neighbour& neighbour : near) found.push_back(neighbour.id);
        });
  }
  const DistinctRows rows(points);
  const RowBlocks blocks(rows.points);
  return grow(rows, min_points, [&](std::uint32_t point, std::vector<std::uint32_t>& found) {
    for (std::size_t block = 0; block < blocks.count(); ++block) {
      if (blocks.squaredGap(block, rows.point(point).data()) > square(eps)) continue;
      std::copy_if(blocks.rows(block), blocks.rows(block) + blocks.size(block),
                   std::back_inserter(found), [&](std::uint32_t other) {
                     return (rows.point(other) - rows.point(point)).squaredNorm() <= square(eps);
                   });
    }
  });
}

double estimateEps(const Matrix<double>& points, int min_points) {
  const DistinctRows rows(points);
  if (rows.size() < 2) return 1;
  const Matrix<double> sample = rows.points(
      Eigen::seq(0, Eigen::indexing::last, strideFor(rows.size(), 2000)), Eigen::indexing::all);
  const NeighbourGraph graph = nearestRows(rows.points, sample, std::max(min_points, 5) + 1);
  std::vector<double> knn_radii;
  for (std::size_t i = 0; i < graph.size; ++i) knn_radii.push_back(graph.distance(i, graph.k - 1));
  // The 90th percentile of the k-NN radius, widened to 1.5 times the volume. Both are chosen.
  return quantile(knn_radii, 0.9) * std::pow(1.5, 1 / static_cast<double>(points.cols()));
}

}  // namespace pcl::lodd::detail
