#include <pcl/lodd/overview.h>

#include "core/statistics.h"

namespace pcl::lodd {
namespace {

// Chosen: a loop with less evidence is hardly wider than the smallest that counts.
constexpr double kClearEvidence = 3;

bool isSpeck(const Loop& loop) {
  return loop.evidence > 0 && loop.evidence < kClearEvidence && loop.shape.type == ShapeType::free;
}

}  // namespace

Overview overviewOf(const std::vector<Loop>& loops) {
  std::vector<int> order = detail::sequence<int>(loops.size());
  std::stable_sort(order.begin(), order.end(),
                   [&](int a, int b) { return loops[a].evidence > loops[b].evidence; });
  Overview overview;
  for (const int i : order) {
    const Loop& loop = loops[i];
    (loop.depth_step               ? overview.depth_steps
     : isSpeck(loop)               ? overview.specks
     : loop.kind == LoopKind::hole ? overview.holes
                                   : overview.rims)
        .push_back(i);
  }
  std::stable_sort(overview.rims.begin(), overview.rims.end(),
                   [&](int a, int b) { return loops[a].area > loops[b].area; });
  return overview;
}

}  // namespace pcl::lodd
