#include "view/ray_jumps.h"

#include "core/parallel.h"
#include "core/statistics.h"
#include "view/range_jump.h"

namespace pcl::lodd::detail {
namespace {

// Chosen: the cache takes 256 KiB.
constexpr unsigned kAnswerBits = 15;
constexpr std::size_t kAnswers = 1U << kAnswerBits;

}  // namespace

RayJumps::RayJumps(const RayChart& rays, const Resampled& resampled)
    : rays_(rays),
      resampled_(resampled),
      tree_(resampled.nodes().tree),
      ranges_(tree_.size()),
      answers_(kAnswers) {
  parallelEach(tree_.size(), kLightGrain, [&](std::size_t node) {
    ranges_[node] = rays.range(resampled.cluster(static_cast<Node>(node)).id);
  });
  markJumps();
}

bool RayJumps::joins(Node a, Node b) const {
  if (closeInRange(ranges_[a], ranges_[b], 0)) return true;
  if (ranges_[a] > ranges_[b]) std::swap(a, b);  // Both ends must get the same answer.
  // Each edge is asked about by both of its ends and both of its triangles.
  const std::uint64_t question = (std::uint64_t{a} << 32U | b) << 1U;
  std::atomic<std::uint64_t>& slot = answers_[question * 0x9E3779B97F4A7C15U >> (64 - kAnswerBits)];
  std::uint64_t answer = slot.load(std::memory_order_relaxed);
  if ((answer & ~std::uint64_t{1}) != question) {
    answer = question | (onOneSlope(a, b) ? 1 : 0);
    slot.store(answer, std::memory_order_relaxed);
  }
  return answer != question;
}

bool RayJumps::onOneSlope(Node a, Node b) const {
  const Eigen::Vector3f step = tree_.position(b) - tree_.position(a);
  const auto range_at = [&](int nth) {
    if (nth == 0 || nth == 1) return ranges_[nth == 0 ? a : b];
    const PointId next =
        tree_.closest(tree_.position(a) + static_cast<float>(nth) * step, step.squaredNorm() / 2)
            .id;
    return next == kNoPointId ? 0 : ranges_[next];
  };
  const auto angle = static_cast<float>((ray(a) - ray(b)).norm());
  return onOneSurface(range_at, [&](int /*nth*/) { return angle; });
}

void RayJumps::markJumps() {
  // Derived: the mean degree of a planar triangulation.
  constexpr std::size_t kAdjacent = 6;
  marks_.assign(tree_.size(), Mark::none);
  forEachLeaf(tree_, kAdjacent, [&](const LeafNeighbours& leaf) {
    for (std::size_t i = 0; i < leaf.count; ++i) {
      const Node node = leaf.first + static_cast<Node>(i);
      const auto jumps = [&](Node other) { return !joins(node, other); };
      if (std::none_of(leaf.of(i), leaf.of(i) + leaf.k, jumps)) continue;
      marks_[node] =
          std::all_of(leaf.of(i), leaf.of(i) + leaf.k, jumps) ? Mark::isolated : Mark::at_jump;
    }
  });
}

bool RayJumps::cut(Node node, Star& star) const {
  const std::size_t before = star.triangles.size();
  eraseIf(star.triangles, [&](const std::array<Spoke, 2>& sides) {
    return !joins(node, sides[0].to) || !joins(node, sides[1].to) ||
           !joins(sides[0].to, sides[1].to);
  });
  return star.triangles.size() < before;
}

void RayJumps::cut(Node node, CellSides& cell) const {
  for (std::size_t side = 0; side < cell.size; ++side) {
    Node& neighbour = cell.neighbours[side];
    if (neighbour != Cell::kNone && !joins(node, neighbour)) neighbour = Cell::kNone;
  }
  for (std::size_t side = 0; side < cell.size; ++side) {
    const Node a = cell.neighbours[side], b = cell.neighbours[cell.after(side)];
    if (a == Cell::kNone || b == Cell::kNone || !joins(a, b)) cell.proposed &= ~(1U << side);
  }
}

}  // namespace pcl::lodd::detail
