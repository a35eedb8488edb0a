#include "mesh/close.h"

#include <map>
#include <optional>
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

/// The open edges, by their first nodes, that lead from one loop to another.
struct Transition {
  std::vector<Node> edges;
  /// How many nodes of each loop the cycle has passed before it.
  std::map<std::size_t, std::size_t> passed;
};

/// The last has no edges, and has passed the whole cycle.
std::vector<Transition> transitionsOf(const LoopEdges& loops, const std::vector<Node>& cycle) {
  const std::set<std::size_t> followed = loops.followedBy(cycle);
  std::vector<std::size_t> steps;
  for (std::size_t i = 0; followed.size() > 1 && i < cycle.size(); ++i) {
    if (loops.has(cycle[i]) && followed.count(loops.loopOf(cycle[i])) != 0) steps.push_back(i);
  }
  std::vector<Transition> transitions(1);
  for (const std::size_t loop : followed) transitions[0].passed[loop] = 0;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const std::size_t end = steps[(i + 1) % steps.size()], loop = loops.loopOf(cycle[steps[i]]);
    ++transitions.back().passed[loop];
    if (loops.loopOf(cycle[end]) == loop) continue;
    for (std::size_t at = steps[i]; at != end; at = (at + 1) % cycle.size())
      transitions.back().edges.push_back(cycle[at]);
    transitions.push_back({{}, transitions.back().passed});
  }
  return transitions;
}

/// Whether a bridge between two transitions has a loop on each side, and cuts none in two.
bool parts(const Transition& first, const Transition& second, const Transition& whole) {
  std::size_t between = 0;
  for (const auto& [loop, all] : whole.passed) {
    const std::size_t inside = second.passed.at(loop) - first.passed.at(loop);
    // Where loops touch, a few nodes of one lie among the other's. A tenth is chosen.
    if (10 * std::min(inside, all - inside) > all) return false;
    between += 2 * inside > all ? 1 : 0;
  }
  return between > 0 && between < whole.passed.size();
}

}  // namespace

void partLoops(Front& front, const LoopEdges& loops, const std::vector<Node>& cycle) {
  const auto apart = [&](Node a, Node b) { return (front.place(a) - front.place(b)).norm(); };
  // The length of a bridge's two open sides, and its triangles.
  std::optional<std::tuple<float, Triangle, Triangle>> best;
  const auto consider = [&](Node a, Node c) {
    const Node b = front.next(a), d = front.next(c);
    const std::tuple bridge(apart(b, c) + apart(a, d), Triangle{a, b, c}, Triangle{c, d, a});
    if ((!best || bridge < *best) && b != c && d != a && !front.hasEdge(a, c) &&
        !front.hasEdge(b, c) && !front.hasEdge(a, d)) {
      best = bridge;
    }
  };
  const std::vector<Transition> transitions = transitionsOf(loops, cycle);
  for (auto first = transitions.begin(); first != transitions.end(); ++first) {
    for (auto second = first + 1; second != transitions.end(); ++second) {
      if (!parts(*first, *second, transitions.back())) continue;
      for (const Node a : first->edges) {
        for (const Node c : second->edges) consider(a, c);
      }
    }
  }
  if (!best) return;
  front.join(std::get<1>(*best), std::get<2>(*best));
  for (const std::vector<Node>& part : cyclesThrough(front, cycle)) partLoops(front, loops, part);
}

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
