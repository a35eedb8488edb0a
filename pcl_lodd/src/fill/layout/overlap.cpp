#include "fill/layout/overlap.h"

#include "core/parallel.h"
#include "core/statistics.h"
#include "search/point_tree.h"

namespace pcl::lodd::detail::patching {
namespace {

// The covering radius of a patch in spacings, but for seams. Chosen above the lattice's 0.62.
constexpr double kCovered = 0.75;

/// Which patches come near another, as their bounding spheres tell. Of two that do, the larger
/// finds the centre of the smaller within twice its radius.
std::vector<bool> crowded(const std::vector<HolePatch>& patches,
                          const std::vector<double>& spacings) {
  std::vector<Eigen::Vector3d> centres;
  std::vector<double> radii;
  for (std::size_t i = 0; i < patches.size(); ++i) {
    const auto rows = asRows(patches[i].points);
    centres.emplace_back(rows.colwise().mean());
    radii.push_back((rows.rowwise() - centres[i].transpose()).rowwise().norm().maxCoeff() +
                    spacings[i]);
  }
  const Points points{MatrixRef<double>(asRows(centres))};
  const PointTree tree(points);
  std::vector<bool> result(patches.size());
  std::vector<Neighbour> near;
  for (std::size_t i = 0; i < patches.size(); ++i) {
    tree.within(points.local(i), static_cast<float>(square(2 * radii[i] * points.scale())), near);
    for (const Neighbour& n : near) {
      tree.forEachRow(n.id, [&](std::size_t other) {
        if (other != i && (centres[other] - centres[i]).norm() < radii[other] + radii[i]) {
          result[i] = result[other] = true;
        }
      });
    }
  }
  return result;
}

}  // namespace

void removeOverlaps(Filling& filling, const std::vector<double>& spacings) {
  if (filling.patches.size() < 2) return;
  std::vector<Eigen::Vector3d> all;
  std::vector<std::size_t> starts;
  const std::vector<bool> at_risk = crowded(filling.patches, spacings);
  for (const HolePatch& patch : filling.patches) {
    starts.push_back(all.size());
    if (at_risk[starts.size() - 1]) all.insert(all.end(), patch.points.begin(), patch.points.end());
  }
  if (all.empty()) return;
  const Points points{MatrixRef<double>(asRows(all))};
  const PointTree tree(points);
  std::vector<HolePatch> kept;
  for (std::size_t index = 0; index < starts.size(); ++index) {
    HolePatch& patch = filling.patches[index];
    if (!at_risk[index]) {
      kept.push_back(std::move(patch));
      continue;
    }
    const std::size_t start = starts[index], size = patch.points.size();
    const auto radius = static_cast<float>(kCovered * spacings[index] * points.scale());
    const auto free = parallelCollect<std::vector<std::size_t>>(
        size, kHeavyGrain, [&](std::size_t i, auto& list) {
          thread_local std::vector<Neighbour> near;
          tree.within(points.local(start + i), radius * radius, near);
          const auto earlier = [&](const Neighbour& n) { return tree.row(n.id) < start; };
          if (std::none_of(near.begin(), near.end(), earlier)) list.push_back(i);
        });
    if (2 * free.size() < size) {
      filling.skipped.push_back({patch.loop_id, "the patch of another loop covers it"});
      continue;
    }
    for (auto* list : {&patch.points, &patch.normals}) {
      for (std::size_t i = 0; i < free.size(); ++i) (*list)[i] = (*list)[free[i]];
      list->resize(free.size());
    }
    kept.push_back(std::move(patch));
  }
  filling.patches = std::move(kept);
}

}  // namespace pcl::lodd::detail::patching
