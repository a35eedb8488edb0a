#include "triangulate/triangulation.h"

namespace pcl::lodd::detail {
namespace {

constexpr std::size_t kCachedCells = 1024;

}  // namespace

Triangulation::Triangulation(const Resampled& resampled, float widest_gap)
    : nodes_(resampled.nodes()),
      maker_(resampled, widest_gap),
      cached_(kCachedCells, Cell::kNone),
      cells_(kCachedCells) {}

const Cell& Triangulation::cell(Node node) {
  const std::size_t slot = node % kCachedCells;
  if (cached_[slot] != node) cells_[slot] = maker_.cellOf(node);
  cached_[slot] = node;
  return cells_[slot];
}

void Triangulation::starOf(Node node, Star& star) {
  const Cell own = cell(node);
  const auto spoke = [&](Node to) {
    return Spoke{to, nodes_.tree.position(to) - nodes_.tree.position(node)};
  };
  const auto consider = [&](Node a, Node b) {
    for (const auto& [first, second] : star.triangles) {
      if (std::minmax(first.to, second.to) == std::minmax(a, b)) return;
    }
    int votes = 0;
    for (const auto& [corner, one, other] : {std::array{node, a, b}, {a, b, node}, {b, node, a}}) {
      const Cell& of = cell(corner);
      if (of.find(one) == of.size && of.find(other) == of.size) return;
      votes += of.proposes(one, other) ? 1 : 0;
    }
    if (votes >= 2) star.triangles.push_back({spoke(a), spoke(b)});
  };
  star.normal = own.normal;
  star.triangles.clear();
  for (std::size_t side = 0; side < own.size; ++side) {
    const Node neighbour = own.neighbours[side];
    if (neighbour == Cell::kNone) continue;
    if (own.proposes(side)) consider(neighbour, own.neighbours[own.after(side)]);
    const Cell theirs = cell(neighbour);
    const std::size_t back = theirs.find(node);
    if (back == theirs.size) continue;
    if (theirs.proposes(back)) consider(neighbour, theirs.neighbours[theirs.after(back)]);
    const std::size_t before = theirs.before(back);
    if (theirs.proposes(before)) consider(neighbour, theirs.neighbours[before]);
  }
}

}  // namespace pcl::lodd::detail
