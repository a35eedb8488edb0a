#include "mesh/front.h"

#include <utility>

namespace pcl::lodd::detail {

Front::Front(const std::vector<NodeCell>& cells) : cells_(cells), states_(cells.size()) {
  // By Euler's formula there are 2 triangles for each node. The rest is for handles.
  triangles.reserve(size() * 9 / 4);
}

bool Front::hasEdge(Node a, Node b) const {
  for (auto at = states_[std::min(a, b)].first_edge; at != kLast; at = edges_[at].following) {
    if (edges_[at].to == std::max(a, b)) return true;
  }
  return false;
}

std::vector<Node> Front::cycleFrom(Node node, std::size_t most) const {
  std::vector<Node> cycle = {node};
  while (cycle.size() < most && next(cycle.back()) != node) cycle.push_back(next(cycle.back()));
  return cycle;
}

void Front::addEdge(Node a, Node b) {
  std::uint32_t& first = states_[std::min(a, b)].first_edge;
  if (spare_edge_ == kLast) {
    spare_edge_ = static_cast<std::uint32_t>(edges_.size());
    edges_.push_back({kNone, kLast});
  }
  const std::uint32_t at = std::exchange(spare_edge_, edges_[spare_edge_].following);
  edges_[at] = {std::max(a, b), std::exchange(first, at)};
}

void Front::finish(Node node) {
  State& state = states_[node];
  state.next = kDone;
  while (state.first_edge != kLast) {
    const std::uint32_t at = std::exchange(state.first_edge, edges_[state.first_edge].following);
    edges_[at].following = std::exchange(spare_edge_, at);
  }
}

void Front::link(Node from, Node to) {
  states_[from].next = to;
  states_[to].previous = from;
  addEdge(from, to);
}

void Front::start(const Triangle& triangle) {
  triangles.push_back(triangle);
  for (std::size_t i = 0; i < 3; ++i) link(triangle[(i + 1) % 3], triangle[i]);
}

void Front::startAlong(const std::vector<Node>& cycle) {
  for (std::size_t i = 0; i < cycle.size(); ++i) {
    link(cycle[i], cycle[(i + 1) % cycle.size()]);
    setRepaired(cycle[i]);
  }
}

void Front::extend(Node a, Node apex) {
  const Node b = next(a);
  triangles.push_back({a, b, apex});
  link(a, apex);
  link(apex, b);
}

bool Front::canClip(Node tip) const {
  return next(next(tip)) == previous(tip) || !hasEdge(previous(tip), next(tip));
}

void Front::clip(Node tip) {
  const Node a = previous(tip), c = next(tip);
  triangles.push_back({a, tip, c});
  finish(tip);
  if (next(c) != a) return link(a, c);
  finish(a);
  finish(c);
}

void Front::join(const Triangle& first, const Triangle& second) {
  triangles.push_back(first);
  triangles.push_back(second);
  addEdge(first[2], second[2]);
  link(first[0], second[1]);
  link(second[0], first[1]);
}

void Front::fan(const std::vector<Node>& cycle) {
  for (const Node node : cycle) {
    triangles.push_back({node, next(node), static_cast<Node>(size() + fans.size())});
    finish(node);
  }
  fans.push_back(cycle);
}

}  // namespace pcl::lodd::detail
