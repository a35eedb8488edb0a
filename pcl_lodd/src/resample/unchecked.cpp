#include "resample/unchecked.h"

#include "core/disjoint_sets.h"
#include "core/parallel.h"

namespace pcl::lodd::detail {
namespace {

bool isChecked(PointId id, const LocalGeometry& geometry, const Resampled& resampled,
               const Promise& promise) {
  // A mesh shows no hole narrower than about this many times its resolution.
  constexpr double kResolutionsInHole = 5;
  if (promise.spacing == 0) return false;
  const LocalPlane* plane = resampled.planeOf(id);
  if (plane == nullptr) return geometry.flat(id);
  // Among sparser points than usual, the promise is for a hole that is wider in proportion.
  const double sparser = std::max(1.0, 1 / (promise.spacing * std::sqrt(plane->density)));
  return kResolutionsInHole * plane->resolution <= sparser * promise.smallest_hole;
}

/// Puts the pieces that adjoin into one set.
DisjointSets adjoining(const std::vector<SkippedPart>& pieces) {
  std::vector<Eigen::Vector3d> centres;
  centres.reserve(pieces.size());
  for (const SkippedPart& piece : pieces) centres.emplace_back(piece.bounds.center());
  const Points points{MatrixRef<double>(asRows(centres))};
  const PointTree tree(points);
  using Pairs = std::vector<std::pair<std::size_t, std::size_t>>;
  const auto touching =
      parallelCollect<Pairs>(pieces.size(), kHeavyGrain, [&](std::size_t i, Pairs& found) {
        thread_local std::vector<Neighbour> near;
        tree.nearest(points.local(i), kScreenK / 2, near);
        for (const Neighbour& n : near) {
          const Eigen::AlignedBox3d &a = pieces[i].bounds, &b = pieces[tree.row(n.id)].bounds;
          if (a.exteriorDistance(b) <= std::max(a.diagonal().norm(), b.diagonal().norm())) {
            found.emplace_back(i, tree.row(n.id));
          }
        }
      });
  DisjointSets sets(pieces.size());
  for (const auto& [a, b] : touching) sets.join(a, b);
  return sets;
}

}  // namespace

void findUnchecked(const Points& cloud, const LocalGeometry& geometry, const Resampled& resampled,
                   const Promise& promise, std::size_t own_rows, std::vector<SkippedPart>& parts,
                   std::vector<std::uint32_t>& rows) {
  // Fewer points than this, as at a box's corner, have no room for a hole.
  constexpr std::size_t kFewest = 3 * kScreenK;
  const PointTree& tree = geometry.tree;
  const auto leaves = parallelCollect<std::vector<std::size_t>>(
      tree.leafCount(), 4 * kHeavyGrain, [&](std::size_t index, std::vector<std::size_t>& found) {
        const PointTree::Leaf& leaf = tree.leaf(index);
        std::size_t checked = 0;
        for (PointId id = leaf.begin; id < leaf.end; ++id) {
          checked += isChecked(id, geometry, resampled, promise) ? 1 : 0;
        }
        // A leaf on a crease has flat points on both sides of it.
        if (8 * checked <= leaf.end - leaf.begin) found.push_back(index);
      });
  std::vector<SkippedPart> pieces(leaves.size());
  parallelEach(leaves.size(), kHeavyGrain, [&](std::size_t i) {
    for (PointId id = tree.leaf(leaves[i]).begin; id < tree.leaf(leaves[i]).end; ++id) {
      pieces[i].bounds.extend(cloud.world(tree.row(id)));
      if (tree.row(id) >= own_rows) continue;
      ++pieces[i].points;
      pieces[i].on_curves += geometry.spread[id] == Spread::line ? 1 : 0;
    }
  });
  DisjointSets sets = adjoining(pieces);
  std::vector<std::size_t> sizes(leaves.size());
  for (std::size_t i = 0; i < leaves.size(); ++i) {
    sizes[sets.find(i)] += tree.leaf(leaves[i]).end - tree.leaf(leaves[i]).begin;
  }
  for (std::size_t i = 0; i < leaves.size(); ++i) {
    if (pieces[i].points == 0 || (sizes[sets.find(i)] < kFewest && promise.spacing > 0)) continue;
    parts.push_back(pieces[i]);
    for (PointId id = tree.leaf(leaves[i]).begin; id < tree.leaf(leaves[i]).end; ++id) {
      tree.forEachRow(id, [&](std::uint32_t row) { rows.push_back(row); });
    }
  }
}

std::vector<SkippedPart> joinSkipped(const std::vector<SkippedPart>& pieces) {
  DisjointSets sets = adjoining(pieces);
  std::vector<SkippedPart> parts(pieces.size());
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    SkippedPart& part = parts[sets.find(i)];
    part.bounds.extend(pieces[i].bounds);
    part.points += pieces[i].points;
    part.on_curves += pieces[i].on_curves;
  }
  eraseIf(parts, [](const SkippedPart& part) { return part.points == 0; });
  std::stable_sort(parts.begin(), parts.end(),
                   [](const SkippedPart& a, const SkippedPart& b) { return a.points > b.points; });
  return parts;
}

}  // namespace pcl::lodd::detail
