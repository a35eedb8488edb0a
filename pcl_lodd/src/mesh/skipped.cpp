#include "mesh/skipped.h"

#include "core/disjoint_sets.h"
#include "core/parallel.h"

namespace pcl::lodd::detail {

std::vector<SkippedPart> findSkipped(const Points& cloud, const Surface& surface,
                                     const Thinned& thinned, std::size_t rows) {
  const SiteTree& tree = surface.tree;
  return parallelCollect<std::vector<SkippedPart>>(
      tree.leafCount(), 4 * kHeavyGrain, [&](std::size_t index, std::vector<SkippedPart>& found) {
        const SiteTree::Leaf& leaf = tree.leaf(index);
        std::size_t on_surface = 0;
        for (Site site = leaf.begin; site < leaf.end; ++site) {
          on_surface += surface.flat(site) || thinned.inPatch(site) ? 1 : 0;
        }
        // A leaf on a crease has flat sites on both sides of it.
        if (8 * on_surface > leaf.end - leaf.begin) return;
        SkippedPart piece;
        for (Site site = leaf.begin; site < leaf.end; ++site) {
          if (tree.row(site) >= rows) continue;
          piece.bounds.extend(cloud.world(tree.row(site)));
          ++piece.points;
          piece.on_curves += surface.spread[site] == Spread::line ? 1 : 0;
        }
        if (piece.points > 0) found.push_back(piece);
      });
}

std::vector<SkippedPart> joinSkipped(const std::vector<SkippedPart>& pieces) {
  std::vector<Eigen::Vector3d> centres;
  centres.reserve(pieces.size());
  for (const SkippedPart& piece : pieces) centres.emplace_back(piece.bounds.center());
  const Points points{MatrixRef<double>(asRows(centres))};
  const SiteTree tree(points);
  using Pairs = std::vector<std::pair<std::size_t, std::size_t>>;
  const auto touching =
      parallelCollect<Pairs>(pieces.size(), kHeavyGrain, [&](std::size_t i, Pairs& found) {
        thread_local std::vector<Neighbour> near;
        tree.nearest(points.local(i), kScreenK / 2, near);
        for (const Neighbour& n : near) {
          const Eigen::AlignedBox3d &a = pieces[i].bounds, &b = pieces[tree.row(n.site)].bounds;
          if (a.exteriorDistance(b) <= std::max(a.diagonal().norm(), b.diagonal().norm())) {
            found.emplace_back(i, tree.row(n.site));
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
