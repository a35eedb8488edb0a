#include "search/spatial_order.h"

#include <Eigen/Geometry>
#include <array>

#include "core/bits.h"
#include "core/parallel.h"
#include "search/sort_keys.h"

namespace pcl::lodd::detail {
namespace {

constexpr int kAxisBits = 11;
constexpr int kCodeBits = 3 * kAxisBits;
constexpr int kCells = 1 << kAxisBits;

// Rows that share a cell are sorted by coordinate up to this many, and by a finer grid above it.
// Chosen.
constexpr std::size_t kFewRows = 16;

constexpr std::array<Key, kCells> spreadBits() {
  std::array<Key, kCells> table{};
  for (Key cell = 0; cell < kCells; ++cell) {
    for (int bit = 0; bit < kAxisBits; ++bit) table[cell] |= ((cell >> bit) & 1U) << (3 * bit);
  }
  return table;
}
constexpr std::array<Key, kCells> kSpread = spreadBits();

/// A key holds a cell's Morton code, then a slice of the cell along x, and then a row. The slice
/// takes the bits that the rows leave, and sorts most rows within a cell with no look at their
/// points.
class KeyLayout {
 public:
  explicit KeyLayout(std::size_t rows) {
    while (rows > Key{1} << row_bits_) ++row_bits_;
    slices_ = static_cast<float>(Key{1} << (kCellShift - row_bits_));
  }

  /// `place` is in cells.
  Key key(const Eigen::Vector3f& place, std::uint32_t row) const {
    const Eigen::Vector3i cell = place.cast<int>();
    const Key code = kSpread[cell.x()] << 2U | kSpread[cell.y()] << 1U | kSpread[cell.z()];
    const Key slice = static_cast<int>((place.x() - static_cast<float>(cell.x())) * slices_);
    return code << kCellShift | slice << row_bits_ | row;
  }

  std::uint32_t row(Key key) const { return key & ((Key{1} << row_bits_) - 1); }
  static bool sameCell(Key a, Key b) { return (a ^ b) >> kCellShift == 0; }
  bool sameSlice(Key a, Key b) const { return (a ^ b) >> row_bits_ == 0; }

 private:
  static constexpr int kCellShift = 64 - kCodeBits;
  int row_bits_ = 16;
  float slices_;
};

/// Sorts keys, and sets the depth of each but the first.
class Sorter {
 public:
  Sorter(const Points& points, Key* keys, std::int16_t* depths)
      : points_(points), layout_(points.size()), keys_(keys), depths_(depths) {}

  /// Sorts on a grid over the rows' own bounds, and then each crowded cell likewise, so that no
  /// spread of densities makes the order coarse.
  void sort(std::size_t begin, std::size_t end, int depth) const {
    if (end - begin <= kFewRows) return sortFew(begin, end, depth);
    const Eigen::AlignedBox3f box = bounds(begin, end);
    const float extent = box.sizes().maxCoeff();
    if (extent == 0) {
      std::fill(depths_ + begin + 1, depths_ + end, SpatialOrder::kSamePosition);
      return;
    }
    const float cells_per_unit = (kCells - 0.5F) / extent;
    parallelEach(end - begin, kLightGrain, [&](std::size_t i) {
      const std::uint32_t own = row(begin + i);
      keys_[begin + i] = layout_.key((points_.local(own) - box.min()) * cells_per_unit, own);
    });
    sortKeys(keys_ + begin, end - begin);
    const Runs runs = unsortedRuns(begin, end, depth);
    const auto refine = [&](std::size_t run, bool large) {
      const auto [from, to] = runs[run];
      if ((to - from > kLightGrain) == large) sort(from, to, depth + kCodeBits);
    };
    parallelEach(runs.size(), kHeavyGrain, [&](std::size_t run) { refine(run, false); });
    for (std::size_t run = 0; run < runs.size(); ++run) refine(run, true);
  }

  std::uint32_t row(std::size_t i) const { return layout_.row(keys_[i]); }

 private:
  using Runs = std::vector<std::pair<std::uint32_t, std::uint32_t>>;

  Eigen::AlignedBox3f bounds(std::size_t begin, std::size_t end) const {
    std::vector<Eigen::AlignedBox3f> pieces(pieceCount(end - begin, kLightGrain));
    parallelFor(end - begin, kLightGrain, [&](std::size_t from, std::size_t to) {
      Eigen::AlignedBox3d box;
      for (std::size_t i = from; i < to; ++i) box.extend(points_.world(row(begin + i)));
      pieces[from / kLightGrain] = {points_.toLocal(box.min()), points_.toLocal(box.max())};
    });
    Eigen::AlignedBox3f all;
    for (const auto& piece : pieces) all.extend(piece);
    return all;
  }

  /// Sets the depths that the keys tell, and lists the cells that are crowded or have a shared
  /// slice.
  Runs unsortedRuns(std::size_t begin, std::size_t end, int depth) const {
    const auto same_cell = [&](std::size_t i) {
      return KeyLayout::sameCell(keys_[i - 1], keys_[i]);
    };
    const auto unsettled = [&](std::size_t i) {
      return (i + kFewRows < end && KeyLayout::sameCell(keys_[i], keys_[i + kFewRows])) ||
             (i + 1 < end && layout_.sameSlice(keys_[i], keys_[i + 1]));
    };
    return parallelCollect<Runs>(end - begin, kLightGrain, [&](std::size_t index, Runs& found) {
      const std::size_t i = begin + index;
      if (i > begin) {
        const int shared = leadingZeros(keys_[i - 1] ^ keys_[i]);
        depths_[i] = static_cast<std::int16_t>(depth + std::min(shared, kCodeBits));
      }
      if (!unsettled(i)) return;
      // The first such row of a cell lists it.
      std::size_t from = i;
      for (; from > begin && same_cell(from); --from) {
        if (unsettled(from - 1)) return;
      }
      std::size_t to = i + 1;
      while (to < end && same_cell(to)) ++to;
      found.emplace_back(from, to);
    });
  }

  /// By coordinates, and then by row.
  void sortFew(std::size_t begin, std::size_t end, int depth) const {
    std::array<std::pair<std::array<float, 3>, Key>, kFewRows> few;
    const std::size_t count = end - begin;
    for (std::size_t i = 0; i < count; ++i) {
      const Eigen::Vector3f p = points_.local(row(begin + i));
      few[i] = {{p.x(), p.y(), p.z()}, keys_[begin + i]};
      for (std::size_t at = i; at > 0 && few[at] < few[at - 1]; --at) {
        std::swap(few[at], few[at - 1]);
      }
    }
    for (std::size_t i = 0; i < count; ++i) {
      keys_[begin + i] = few[i].second;
      if (i == 0) continue;
      const bool same = few[i].first == few[i - 1].first;
      depths_[begin + i] = same ? SpatialOrder::kSamePosition : static_cast<std::int16_t>(depth);
    }
  }

  const Points& points_;
  KeyLayout layout_;
  Key* keys_;
  std::int16_t* depths_;
};

Buffer<Key> validRows(const Points& points) {
  std::vector<std::size_t> starts(pieceCount(points.size(), kLightGrain) + 1);
  Buffer<Key> keys(points.size());
  parallelFor(points.size(), kLightGrain, [&](std::size_t begin, std::size_t end) {
    std::size_t at = begin;
    for (std::size_t row = begin; row < end; ++row) {
      if (points.valid(row)) keys[at++] = row;
    }
    starts[begin / kLightGrain + 1] = at - begin;
  });
  for (std::size_t piece = 0; piece + 1 < starts.size(); ++piece) {
    if (starts[piece] != piece * kLightGrain) {
      std::copy_n(&keys[piece * kLightGrain], starts[piece + 1], &keys[starts[piece]]);
    }
    starts[piece + 1] += starts[piece];
  }
  keys.resize(starts.back());
  return keys;
}

}  // namespace

SpatialOrder spatialOrder(const Points& points) {
  Buffer<Key> keys = validRows(points);
  SpatialOrder result;
  if (keys.empty()) return result;
  result.depths = Buffer<std::int16_t>(keys.size());
  result.depths[0] = 0;
  const Sorter sorter(points, keys.data(), result.depths.data());
  sorter.sort(0, keys.size(), 0);
  result.rows = Buffer<std::uint32_t>(keys.size());
  parallelEach(keys.size(), kLightGrain, [&](std::size_t i) { result.rows[i] = sorter.row(i); });
  return result;
}

}  // namespace pcl::lodd::detail
