#include "score/point_scores.h"

#include <limits>

#include "core/parallel.h"

namespace pcl::lodd::detail {
namespace {

/// Rescores the points with duplicates among their neighbours, which displace the farthest ones.
void recountCopies(const PointTree& tree, const LeafNeighbours& leaf, std::size_t k,
                   const LoddFormula& formula, float* scores) {
  std::vector<Neighbour> sorted(leaf.k);
  for (std::size_t i = 0; i < leaf.count; ++i) {
    const PointId* list = leaf.of(i);
    const std::uint32_t own = tree.copies(leaf.first + static_cast<PointId>(i));
    if (own == 1 &&
        std::all_of(list, list + leaf.k, [&](PointId s) { return tree.copies(s) == 1; })) {
      continue;
    }
    const Eigen::Vector3f position = tree.position(leaf.first + static_cast<PointId>(i));
    std::transform(list, list + leaf.k, sorted.begin(), [&](PointId id) {
      return Neighbour{(tree.position(id) - position).squaredNorm(), id};
    });
    std::sort(sorted.begin(), sorted.end());
    scores[i] = scoreAmong(tree, position, sorted, placesLeft(k, own), formula, Copies::count_each);
  }
}

}  // namespace

// Plain copies are faster than gather instructions.
ScoreBatch batchOf(const PointTree& tree, const LeafNeighbours& leaf) {
  constexpr std::size_t kRow = PointTree::kLeafSize;
  thread_local std::vector<float> table;
  thread_local std::vector<std::ptrdiff_t> steps;
  const std::size_t plane = (leaf.k + 1) * kRow + kPadding;
  table.resize(3 * plane);
  while (steps.size() < leaf.k) {
    steps.push_back(static_cast<std::ptrdiff_t>((steps.size() + 1) * kRow));
  }
  const std::array from = {tree.coordinates(0), tree.coordinates(1), tree.coordinates(2)};
  const std::array to = {table.data(), table.data() + plane, table.data() + 2 * plane};
  const auto copy = [&](PointId id, std::size_t place) {
    for (std::size_t axis = 0; axis < 3; ++axis) to[axis][place] = from[axis][id];
  };
  for (std::size_t i = 0; i < leaf.count; ++i) {
    copy(leaf.first + static_cast<PointId>(i), i);
    const PointId* list = leaf.of(i);
    for (std::size_t j = 0; j < leaf.k; ++j) copy(list[j], (j + 1) * kRow + i);
  }
  return {{to[0], to[1], to[2]}, 0, leaf.count, leaf.k, steps.data()};
}

ScoreBatch scoreLeaf(const PointTree& tree, const LeafNeighbours& leaf, const LoddFormula& formula,
                     float* lodd, float* knn_radius) {
  const ScoreBatch batch = batchOf(tree, leaf);
  scoreBatch(batch, formula, lodd);
  for (std::size_t i = 0; i < leaf.count; ++i)
    knn_radius[i] = std::sqrt(leaf.squared_knn_radius[i]);
  return batch;
}

PointScores scorePoints(const PointTree& tree, std::size_t k, const LoddFormula& formula,
                        Copies copies, const Progress& progress) {
  PointScores scores{Buffer<float>(tree.size()), Buffer<float>(tree.size())};
  if (tree.size() == 1) scores.lodd[0] = scores.knn_radius[0] = 0;
  forEachLeaf(tree, k, [&](const LeafNeighbours& leaf) {
    float* lodd = &scores.lodd[leaf.first];
    scoreLeaf(tree, leaf, formula, lodd, &scores.knn_radius[leaf.first]);
    if (copies == Copies::count_each && tree.hasCopies()) {
      recountCopies(tree, leaf, k, formula, lodd);
    }
    advance(progress, leaf.first, tree.size());
  });
  return scores;
}

float scoreAmong(const PointTree& tree, const Eigen::Vector3f& position,
                 const std::vector<Neighbour>& neighbours, std::size_t k,
                 const LoddFormula& formula, Copies copies) {
  DirectionSums sums;
  for (const Neighbour& neighbour : neighbours) {
    const double room = static_cast<double>(k) - sums.count();
    if (room <= 0) break;
    const double rows = copies == Copies::count_each ? tree.copies(neighbour.id) : 1;
    sums.add((tree.position(neighbour.id) - position).cast<double>(), std::min(rows, room));
  }
  return sums.score(formula);
}

}  // namespace pcl::lodd::detail
