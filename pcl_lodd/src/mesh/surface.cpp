#include "mesh/surface.h"

#include <pcl/lodd/options.h>

#include "core/statistics.h"
#include "mesh/screen_kernel.h"

namespace pcl::lodd::detail {

Surface::Surface(const SiteTree& sites)
    : tree(sites), gap(tree.size()), centred(tree.size()), spread(tree.size()) {
  if (tree.size() == 1) gap[0] = 0, spread[0] = Spread::line;
  SiteScores scores =
      scoreSites(tree, kScreenK, LoddFormula(3, Options().weight), Copies::count_once,
                 [&](const LeafNeighbours& leaf, const ScoreBatch& batch) {
                   screenBatch(batch, leaf.squared_reach, &centred[leaf.first], &gap[leaf.first],
                               &spread[leaf.first]);
                 });
  lodd = std::move(scores.lodd);
  reach = std::move(scores.reach);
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
