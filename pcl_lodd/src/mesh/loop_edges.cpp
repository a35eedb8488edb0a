#include "mesh/loop_edges.h"

#include <map>

namespace pcl::lodd::detail {

LoopEdges::LoopEdges(const std::vector<NodeCell>& cells,
                     const std::vector<std::vector<Node>>& loops)
    : on_loop_(cells.size()), sizes_(loops.size()) {
  std::unordered_map<Node, std::pair<float, std::size_t>> straightest;
  for (std::size_t loop = 0; loop < loops.size(); ++loop) {
    const std::vector<Node>& nodes = loops[loop];
    for (std::size_t i = 0, size = nodes.size(); i < size; ++i) {
      const auto towards = [&](std::size_t j) {
        return (cells[nodes[j % size]].place - cells[nodes[i]].place).normalized();
      };
      const std::pair claim(towards(i + 1).dot(towards(i + size - 1)), loop);
      auto& best = straightest.emplace(nodes[i], claim).first->second;
      best = std::min(best, claim);
    }
  }
  for (std::size_t loop = 0; loop < loops.size(); ++loop) {
    std::vector<Node> own;
    std::copy_if(loops[loop].begin(), loops[loop].end(), std::back_inserter(own),
                 [&](Node node) { return straightest[node].second == loop; });
    const std::size_t size = sizes_[loop] = own.size();
    for (std::size_t i = 0; i < size; ++i) {
      places_[own[i]] = {own[(i + size - 1) % size], own[(i + 1) % size], loop};
      on_loop_[own[i]] = true;
    }
  }
}

bool LoopEdges::has(Node a, Node b) const {
  if (!has(a) || !has(b)) return false;
  const Place& place = places_.at(a);
  return place.previous == b || place.next == b;
}

bool LoopEdges::follows(const std::vector<Node>& cycle) const {
  std::map<std::size_t, std::size_t> shared;
  for (const Node node : cycle) {
    if (has(node)) ++shared[places_.at(node).loop];
  }
  return std::any_of(shared.begin(), shared.end(),
                     [&](const auto& entry) { return 2 * entry.second > sizes_[entry.first]; });
}

void LoopEdges::release(const std::vector<Node>& nodes) {
  for (const Node node : nodes) on_loop_[node] = false;
}

}  // namespace pcl::lodd::detail
