#include "paper/search/neighbour_graph.h"

#include "core/parallel.h"
#include "core/statistics.h"
#include "os/memory.h"
#include "search/all_neighbours.h"

namespace pcl::lodd::detail {

DistinctRows::DistinctRows(const MatrixRef<double>& rows) : of_row(rows.rows(), -1) {
  std::vector<int> order;
  for (int row = 0; row < rows.rows(); ++row) {
    if (rows.row(row).allFinite()) order.push_back(row);
  }
  const auto before = [&](int a, int b) {
    return std::lexicographical_compare(rows.row(a).data(), rows.row(a).data() + rows.cols(),
                                        rows.row(b).data(), rows.row(b).data() + rows.cols());
  };
  std::stable_sort(order.begin(), order.end(), before);
  for (std::size_t i = 0; i < order.size(); ++i) {
    of_row[order[i]] = i == 0 || before(order[i - 1], order[i]) ? order[i] : of_row[order[i - 1]];
  }
  // So far each row names its first copy, which is renumbered before it.
  std::vector<int> firsts;
  for (int row = 0; row < rows.rows(); ++row) {
    if (of_row[row] < 0) continue;
    if (of_row[row] == row) {
      of_row[row] = static_cast<int>(firsts.size());
      firsts.push_back(row);
      copies.push_back(0);
    } else {
      of_row[row] = of_row[of_row[row]];
    }
    ++copies[of_row[row]];
  }
  points.resize(static_cast<Eigen::Index>(firsts.size()), rows.cols());
  adviseHuge(points.data(), points.size());
  parallelEach(firsts.size(), kHeavyGrain, [&](std::size_t i) {
    points.row(static_cast<Eigen::Index>(i)) = rows.row(firsts[i]);
  });
}

DistinctRows::DistinctRows(const Points& cloud, const PointTree& tree)
    : points(tree.size(), cloud.dimensions()), copies(tree.size()), of_row(cloud.size(), -1) {
  for (PointId id = 0; id < tree.size(); ++id) {
    points.row(id) = tree.position(id).head(cloud.dimensions()).cast<double>();
    copies[id] = tree.copies(id);
    tree.forEachRow(id, [&](std::uint32_t row) { of_row[row] = static_cast<int>(id); });
  }
}

NeighbourGraph graphOf(const PointTree& tree, std::size_t k) {
  NeighbourGraph graph(tree.size(), std::min(k, std::max<std::size_t>(tree.size(), 1) - 1));
  forEachLeaf(tree, k, [&](const LeafNeighbours& leaf) {
    std::vector<std::pair<double, PointId>> sorted(leaf.k);
    for (std::size_t i = 0; i < leaf.count; ++i) {
      const PointId id = leaf.first + static_cast<PointId>(i);
      std::transform(leaf.of(i), leaf.of(i) + leaf.k, sorted.begin(), [&](PointId other) {
        return std::pair((tree.position(other) - tree.position(id)).cast<double>().norm(), other);
      });
      std::sort(sorted.begin(), sorted.end());
      for (std::size_t j = 0; j < leaf.k; ++j) {
        std::tie(graph.distances[id * leaf.k + j], graph.indices[id * leaf.k + j]) = sorted[j];
      }
    }
  });
  return graph;
}

}  // namespace pcl::lodd::detail
