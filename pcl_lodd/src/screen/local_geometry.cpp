#include "screen/local_geometry.h"

#include <pcl/lodd/options.h>

#include "core/statistics.h"
#include "screen/screen_kernel.h"

namespace pcl::lodd::detail {

LocalGeometry::LocalGeometry(const PointTree& unique, const Progress& progress, const Known& known)
    : tree(unique),
      lodd(tree.size()),
      knn_radius(tree.size()),
      gap(tree.size()),
      centred(tree.size()),
      spread(tree.size()) {
  if (tree.size() == 1) lodd[0] = knn_radius[0] = gap[0] = centred[0] = 0, spread[0] = Spread::line;
  const LoddFormula formula(3, Options().weight);
  const auto screen = [&](const LeafNeighbours& leaf) {
    const ScoreBatch batch =
        scoreLeaf(tree, leaf, formula, &lodd[leaf.first], &knn_radius[leaf.first]);
    screenBatch(batch, leaf.squared_knn_radius, &centred[leaf.first], &gap[leaf.first],
                &spread[leaf.first]);
    advance(progress, leaf.first, tree.size());
  };
  forEachLeaf(tree, kScreenK, screen,
              [&](const PointTree::Leaf& leaf) { return known && known(leaf, *this); });
}

void LocalGeometry::copy(PointId id, const LocalGeometry& other, PointId theirs) {
  lodd[id] = other.lodd[theirs];
  knn_radius[id] = other.knn_radius[theirs];
  gap[id] = other.gap[theirs];
  centred[id] = other.centred[theirs];
  spread[id] = other.spread[theirs];
}

Screened screenPoint(const PointTree& tree, PointId id) {
  thread_local std::vector<Neighbour> near;
  tree.nearest(tree.position(id), kScreenK + 1, near);
  std::array<PointId, kScreenK> list;
  for (std::size_t j = 0; j < kScreenK; ++j) list[j] = near[j + 1].id;
  std::sort(list.begin(), list.end());
  std::array<float, kPadding> squared_knn_radius;
  squared_knn_radius.fill(near.back().squared_distance);
  float centred = 0, gap = 0;
  Screened found{std::sqrt(squared_knn_radius[0]), Spread::sheet};
  screenBatch(batchOf(tree, {id, 1, kScreenK, kScreenK, list.data(), squared_knn_radius.data()}),
              squared_knn_radius.data(), &centred, &gap, &found.spread);
  return found;
}

float longKnnRadius(const LocalGeometry& geometry) {
  constexpr std::size_t kPlaces = 2000;
  if (geometry.knn_radius.empty()) return 0;
  return sampledQuantile(geometry.knn_radius.size(), kPlaces, 0.95,
                         [&](std::size_t id) { return geometry.knn_radius[id]; });
}

}  // namespace pcl::lodd::detail
