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
  const auto add_passes = [&](const std::vector<Node>& nodes, std::size_t loop) {
    for (std::size_t i = 0, size = nodes.size(); i < size; ++i) {
      passes_[nodes[i]].push_back({nodes[(i + size - 1) % size], nodes[(i + 1) % size], loop});
      on_loop_[nodes[i]] = true;
    }
  };
  for (std::size_t loop = 0; loop < loops.size(); ++loop) {
    std::vector<Node> kept;
    std::copy_if(loops[loop].begin(), loops[loop].end(), std::back_inserter(kept),
                 [&](Node node) { return straightest[node].second == loop; });
    add_passes(kept, loop);
    sizes_[loop] = kept.size();
  }
  for (std::size_t loop = 0; loop < loops.size(); ++loop) {
    if (sizes_[loop] < loops[loop].size()) add_passes(loops[loop], loop);
  }
}

bool LoopEdges::has(Node a, Node b) const {
  if (!has(a) || !has(b)) return false;
  const std::vector<Passage>& passes = passes_.at(a);
  return std::any_of(passes.begin(), passes.end(),
                     [&](const Passage& pass) { return pass.previous == b || pass.next == b; });
}

bool LoopEdges::cutsCorner(const Triangle& triangle) const {
  for (std::size_t i = 0; i < 3 && has(triangle[i]); ++i) {
    for (const Passage& pass : passes_.at(triangle[i])) {
      if (pass.loop != loopOf(triangle[i]) &&
          std::minmax(pass.previous, pass.next) ==
              std::minmax(triangle[(i + 1) % 3], triangle[(i + 2) % 3])) {
        return true;
      }
    }
  }
  return false;
}

std::set<std::size_t> LoopEdges::followedBy(const std::vector<Node>& cycle) const {
  // Chosen: twice the nodes around the smallest hole. Closing so many would hide a true gap.
  constexpr std::size_t kLongStretch = 32;
  std::map<std::size_t, std::size_t> shared;
  std::set<std::size_t> followed;
  for (const Node node : cycle) {
    if (!has(node)) continue;
    const std::size_t loop = loopOf(node);
    if (++shared[loop] > std::min(sizes_[loop] / 2, kLongStretch)) followed.insert(loop);
  }
  return followed;
}

void LoopEdges::release(const std::vector<Node>& nodes) {
  for (const Node node : nodes) on_loop_[node] = false;
}

}  // namespace pcl::lodd::detail
