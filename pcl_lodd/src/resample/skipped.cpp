#include "resample/skipped.h"

#include "core/disjoint_sets.h"
#include "core/parallel.h"

namespace pcl::lodd::detail {

std::vector<SkippedPart> findSkipped(const Points& cloud, const LocalGeometry& geometry,
                                     const Resampled& resampled, std::size_t rows) {
  const PointTree& tree = geometry.tree;
  return parallelCollect<std::vector<SkippedPart>>(
      tree.leafCount(), 4 * kHeavyGrain, [&](std::size_t index, std::vector<SkippedPart>& found) {
        const PointTree::Leaf& leaf = tree.leaf(index);
        std::size_t on_surface = 0;
        for (PointId id = leaf.begin; id < leaf.end; ++id) {
          on_surface += geometry.flat(id) || resampled.inPatch(id) ? 1 : 0;
        }
        // A leaf on a crease has flat points on both sides of it.
        if (8 * on_surface > leaf.end - leaf.begin) return;
        SkippedPart piece;
        for (PointId id = leaf.begin; id < leaf.end; ++id) {
          if (tree.row(id) >= rows) continue;
          piece.bounds.extend(cloud.world(tree.row(id)));
          ++piece.points;
          piece.on_curves += geometry.spread[id] == Spread::line ? 1 : 0;
        }
        if (piece.points > 0) found.push_back(piece);
      });
}

std::vector<SkippedPart> joinSkipped(const std::vector<SkippedPart>& pieces) {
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
