#include "mesh/close.h"

#include <queue>
#include <unordered_set>

#include "core/statistics.h"
#include "mesh/overlap.h"

namespace pcl::lodd::detail {
namespace {

// An ear is tested against this many nodes on each side. Chosen to bound the cost.
constexpr std::size_t kNodesBeside = 48;

bool overlaps(const Front& front, const Triangle& ear) {
  if (!(leastCosine(front, ear) > 0) || !liesInGap(front, ear)) return true;
  std::vector<Node> beside = front.cycleFrom(ear[2], kNodesBeside);
  if (beside.size() == kNodesBeside) {
    for (Node node = ear[0]; beside.size() < 2 * kNodesBeside; node = front.previous(node))
      beside.push_back(node);
  }
  return coversAny(front, ear, beside);
}

void clipEars(Front& front, const LoopEdges& loops, const std::vector<Node>& cycle, bool forced) {
  // Whether it overlaps, the length of its new side, and its corners.
  using Ear = std::tuple<bool, float, Triangle>;
  std::priority_queue<Ear, std::vector<Ear>, std::greater<>> ears;
  const auto ear_at = [&](Node tip) { return Triangle{front.previous(tip), tip, front.next(tip)}; };
  const auto consider = [&](Node tip) {
    if (!front.isOpen(tip)) return;
    const auto [a, b, c] = ear_at(tip);
    if (loops.has(a, b) || loops.has(b, c) || (front.next(c) == a && loops.has(c, a))) return;
    const bool poor = overlaps(front, {a, b, c});
    if (forced || !poor) ears.emplace(poor, (front.place(c) - front.place(a)).norm(), ear_at(tip));
  };
  for (const Node tip : cycle) consider(tip);
  while (!ears.empty()) {
    const Triangle ear = std::get<Triangle>(ears.top());
    ears.pop();
    if (!front.isOpen(ear[1]) || ear != ear_at(ear[1]) || !front.canClip(ear[1])) continue;
    front.clip(ear[1]);
    consider(ear[0]);
    consider(ear[2]);
  }
}

}  // namespace

void closeCracks(Front& front, const LoopEdges& loops, const std::vector<Node>& cycle) {
  clipEars(front, loops, cycle, false);
}

void closeCycle(Front& front, LoopEdges& loops, const std::vector<Node>& cycle) {
  loops.release(cycle);
  clipEars(front, loops, cycle, true);
  // What is left has each of its diagonals in the mesh already.
  for (const std::vector<Node>& rest : cyclesThrough(front, cycle)) front.fan(rest);
}

std::vector<std::vector<Node>> cyclesThrough(const Front& front, std::vector<Node> nodes) {
  eraseIf(nodes, [&](Node node) { return !front.isOpen(node); });
  std::vector<std::vector<Node>> cycles;
  std::unordered_set<Node> seen;
  for (const Node node : nodes) {
    if (seen.count(node) != 0) continue;
    cycles.push_back(front.cycleFrom(node));
    seen.insert(cycles.back().begin(), cycles.back().end());
  }
  return cycles;
}

}  // namespace pcl::lodd::detail
