#include "mesh/surface.h"

#include <pcl/lodd/options.h>

#include "core/statistics.h"
#include "mesh/screen_kernel.h"

namespace pcl::lodd::detail {

Surface::Surface(const SiteTree& sites, const Known& known)
    : tree(sites),
      lodd(tree.size()),
      reach(tree.size()),
      gap(tree.size()),
      centred(tree.size()),
      spread(tree.size()) {
  if (tree.size() == 1) lodd[0] = reach[0] = gap[0] = centred[0] = 0, spread[0] = Spread::line;
  const LoddFormula formula(3, Options().weight);
  const auto screen = [&](const LeafNeighbours& leaf) {
    const ScoreBatch batch = scoreLeaf(tree, leaf, formula, &lodd[leaf.first], &reach[leaf.first]);
    screenBatch(batch, leaf.squared_reach, &centred[leaf.first], &gap[leaf.first],
                &spread[leaf.first]);
  };
  forEachLeaf(tree, kScreenK, screen,
              [&](const SiteTree::Leaf& leaf) { return known && known(leaf, *this); });
}

void Surface::copy(Site site, const Surface& other, Site theirs) {
  lodd[site] = other.lodd[theirs];
  reach[site] = other.reach[theirs];
  gap[site] = other.gap[theirs];
  centred[site] = other.centred[theirs];
  spread[site] = other.spread[theirs];
}

Screened screenSite(const SiteTree& tree, Site site) {
  thread_local std::vector<Neighbour> near;
  tree.nearest(tree.position(site), kScreenK + 1, near);
  std::array<Site, kScreenK> list;
  for (std::size_t j = 0; j < kScreenK; ++j) list[j] = near[j + 1].site;
  std::sort(list.begin(), list.end());
  std::array<float, kPadding> squared_reach;
  squared_reach.fill(near.back().squared_distance);
  float centred = 0, gap = 0;
  Screened found{std::sqrt(squared_reach[0]), Spread::sheet};
  screenBatch(batchOf(tree, {site, 1, kScreenK, kScreenK, list.data(), squared_reach.data()}),
              squared_reach.data(), &centred, &gap, &found.spread);
  return found;
}

float longReach(const Surface& surface) {
  constexpr std::size_t kPlaces = 2000;
  if (surface.reach.empty()) return 0;
  return sampledQuantile(surface.reach.size(), kPlaces, 0.95,
                         [&](std::size_t site) { return surface.reach[site]; });
}

}  // namespace pcl::lodd::detail
