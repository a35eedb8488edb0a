#include "view/ray_jumps.h"

#include "core/parallel.h"
#include "core/statistics.h"
#include "view/range_jump.h"

namespace pcl::lodd::detail {

RayJumps::RayJumps(const Chart& chart, const Thinned& thinned)
    : chart_(chart), thinned_(thinned), tree_(thinned.nodes().tree), ranges_(tree_.size()) {
  parallelEach(tree_.size(), kLightGrain, [&](std::size_t node) {
    ranges_[node] = chart.range(thinned.cluster(static_cast<Node>(node)).site);
  });
}

bool RayJumps::joins(Node a, Node b) const {
  if (closeInRange(ranges_[a], ranges_[b], 0)) return true;
  const auto ray_of = [&](Node node) { return chart_.ray(chart_.row(thinned_.cluster(node).site)); };
  if (ranges_[a] > ranges_[b]) std::swap(a, b);  // Both ends must get the same answer.
  const Eigen::Vector3f step = tree_.position(b) - tree_.position(a);
  return onOneSurface(static_cast<float>((ray_of(a) - ray_of(b)).norm()), [&](int ray) {
    if (ray == 0 || ray == 1) return ranges_[ray == 0 ? a : b];
    const Neighbour next = tree_.closest(tree_.position(a) + static_cast<float>(ray) * step);
    return next.squared_distance < step.squaredNorm() / 2 ? ranges_[next.site] : 0;
  });
}

std::vector<std::uint8_t> RayJumps::nodesAtJumps() const {
  constexpr std::size_t kAdjacent = 6;
  std::vector<std::uint8_t> marks(tree_.size(), 0);
  forEachLeaf(tree_, kAdjacent, [&](const LeafNeighbours& leaf) {
    for (std::size_t i = 0; i < leaf.count; ++i) {
      const Node node = leaf.first + static_cast<Node>(i);
      const auto jumps = [&](Node other) { return !joins(node, other); };
      if (std::none_of(leaf.of(i), leaf.of(i) + leaf.k, jumps)) continue;
      marks[node] = std::all_of(leaf.of(i), leaf.of(i) + leaf.k, jumps) ? 2 : 1;
    }
  });
  return marks;
}

bool RayJumps::cut(Node node, Star& star) const {
  const std::size_t before = star.triangles.size();
  eraseIf(star.triangles, [&](const std::array<Spoke, 2>& sides) {
    return !joins(node, sides[0].to) || !joins(node, sides[1].to) ||
           !joins(sides[0].to, sides[1].to);
  });
  return star.triangles.size() < before;
}

}  // namespace pcl::lodd::detail
