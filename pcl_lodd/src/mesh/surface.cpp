#include "mesh/surface.h"

#include <pcl/lodd/options.h>

#include "core/huge_pages.h"
#include "mesh/screen_kernel.h"

namespace pcl::lodd::detail {

Surface::Surface(const SiteTree& sites)
    : tree(sites),
      gap(pointBuffer<float>(tree.size())),
      centred(pointBuffer<float>(tree.size())),
      spread(pointBuffer<Spread>(tree.size())) {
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

}  // namespace pcl::lodd::detail
