#pragma once

#include <atomic>
#include <mutex>

#include "triangulate/cell.h"
#include "triangulate/star.h"

namespace pcl::lodd::detail {

/// The cells of a resampled surface that have been asked for, which all threads share.
class CellStore {
 public:
  /// `resampled` must outlive it.
  CellStore(const Resampled& resampled, float widest_gap);

  /// How many there are.
  std::size_t size() const;

 private:
  friend class Triangulation;
  /// Chosen: a thread takes the lock for about 30 KiB at a time.
  static constexpr std::uint32_t kBlock = 256;
  /// The places that are left in a block.
  struct Room {
    std::uint32_t next = 0, end = 0;
  };

  Room takeRoom();
  void giveBack(Room room);
  Cell& at(std::uint32_t place) { return (*blocks_[place / kBlock])[place % kBlock]; }

  const Resampled& resampled_;
  float widest_gap_;
  /// For each node, one more than its cell's place; or 0.
  std::vector<std::atomic<std::uint32_t>> places_;
  /// It has room for all from the start, so that reading it takes no lock.
  std::vector<std::unique_ptr<std::array<Cell, kBlock>>> blocks_;
  std::uint32_t used_blocks_ = 0;
  std::vector<Room> spare_;
  std::mutex mutex_;
};

/// The mesh of a resampled surface, computed where it is asked for. It is for one thread.
///
/// A triangle stands if two of its corners propose it, and the third has one of them as a
/// neighbour. Each corner can tell that from its own neighbours' cells, and all three tell alike.
class Triangulation {
 public:
  explicit Triangulation(CellStore& store);
  ~Triangulation() { store_.giveBack(room_); }
  Triangulation(const Triangulation&) = delete;
  Triangulation& operator=(const Triangulation&) = delete;

  /// The reference holds as long as the store.
  const Cell& cell(Node node) {
    const std::uint32_t place = store_.places_[node].load(std::memory_order_acquire);
    return place != 0 ? store_.at(place - 1) : make(node);
  }
  /// Cell::openness. Most nodes that are asked for it are no corners, so a closed cell is not kept.
  float openness(Node node);
  void starOf(Node node, Star& star);

 private:
  const Cell& make(Node node) { return keep(node, maker_.cellOf(node)); }
  const Cell& keep(Node node, const Cell& cell);

  CellStore& store_;
  CellStore::Room room_;
  const LocalGeometry& nodes_;
  CellMaker maker_;
};

}  // namespace pcl::lodd::detail
