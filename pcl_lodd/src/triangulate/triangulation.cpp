#include "triangulate/triangulation.h"

namespace pcl::lodd::detail {

// A thread holds at most one block that is not full, and OpenMP has far fewer threads than this.
constexpr std::size_t kMostThreads = 4096;

CellStore::CellStore(const Resampled& resampled, float widest_gap)
    : resampled_(resampled),
      widest_gap_(widest_gap),
      places_(resampled.nodes().tree.size()),
      blocks_(places_.size() / kBlock + kMostThreads) {}

std::size_t CellStore::size() const {
  return places_.size() - std::count(places_.begin(), places_.end(), 0U);
}

CellStore::Room CellStore::takeRoom() {
  const std::lock_guard lock(mutex_);
  if (!spare_.empty()) {
    const Room room = spare_.back();
    spare_.pop_back();
    return room;
  }
  blocks_.at(used_blocks_++) = std::make_unique<std::array<Cell, kBlock>>();
  return {(used_blocks_ - 1) * kBlock, used_blocks_ * kBlock};
}

void CellStore::giveBack(Room room) {
  const std::lock_guard lock(mutex_);
  if (room.next < room.end) spare_.push_back(room);
}

Triangulation::Triangulation(CellStore& store)
    : store_(store),
      nodes_(store.resampled_.nodes()),
      maker_(store.resampled_, store.widest_gap_) {}

// Two threads may make one cell at once. They make the same, and the first to finish stores it.
const Cell& Triangulation::keep(Node node, const Cell& cell) {
  if (room_.next == room_.end) room_ = store_.takeRoom();
  store_.at(room_.next) = cell;
  std::uint32_t place = 0;
  if (store_.places_[node].compare_exchange_strong(place, room_.next + 1)) place = ++room_.next;
  return store_.at(place - 1);
}

float Triangulation::openness(Node node) {
  if (store_.places_[node].load(std::memory_order_relaxed) != 0) return cell(node).openness;
  const Cell made = maker_.cellOf(node);
  if (made.openness > 1) keep(node, made);
  return made.openness;
}

void Triangulation::starOf(Node node, Star& star) {
  const Cell& own = cell(node);
  const auto spoke = [&](Node to) {
    return Spoke{to, nodes_.tree.position(to) - nodes_.tree.position(node)};
  };
  const auto consider = [&](Node a, Node b) {
    for (const auto& [first, second] : star.triangles) {
      if ((first.to == a && second.to == b) || (first.to == b && second.to == a)) return;
    }
    int votes = 0;
    for (const auto& [corner, one, other] : {std::array{node, a, b}, {a, b, node}, {b, node, a}}) {
      const Cell& of = cell(corner);
      const std::size_t side = of.find(one);
      if (side == of.size && of.find(other) == of.size) return;
      votes += side < of.size && of.proposesAt(side, other) ? 1 : 0;
    }
    if (votes >= 2) star.triangles.push_back({spoke(a), spoke(b)});
  };
  star.normal = own.normal;
  star.triangles.clear();
  for (std::size_t side = 0; side < own.size; ++side) {
    const Node neighbour = own.neighbours[side];
    if (neighbour == Cell::kNone) continue;
    if (own.proposes(side)) consider(neighbour, own.neighbours[own.after(side)]);
    const Cell& theirs = cell(neighbour);
    const std::size_t back = theirs.find(node);
    if (back == theirs.size) continue;
    if (theirs.proposes(back)) consider(neighbour, theirs.neighbours[theirs.after(back)]);
    const std::size_t before = theirs.before(back);
    if (theirs.proposes(before)) consider(neighbour, theirs.neighbours[before]);
  }
}

}  // namespace pcl::lodd::detail
