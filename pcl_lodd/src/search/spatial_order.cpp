#include "search/spatial_order.h"

#include <hwy/contrib/sort/vqsort.h>

#include <Eigen/Geometry>
#include <array>
#include <tuple>

#include "core/huge_pages.h"
#include "core/parallel.h"

namespace pcl::lodd::detail {
namespace {

// A key is a Morton code of 3 x 11 bits above a row number of 31.
using Key = std::uint64_t;
constexpr int kAxisBits = 11;
constexpr int kCodeBits = 3 * kAxisBits;
constexpr int kRowBits = 64 - kCodeBits;
constexpr int kCells = 1 << kAxisBits;
constexpr int kBucketBits = 9;
constexpr std::size_t kBuckets = 1U << kBucketBits;
// Rows that share a cell are sorted by coordinate up to this many, and by a finer grid above it.
constexpr std::size_t kFewRows = 16;

std::uint32_t rowOf(Key key) {
  return static_cast<std::uint32_t>(key & ((Key{1} << kRowBits) - 1));
}

constexpr std::array<Key, kCells> spreadBits() {
  std::array<Key, kCells> table{};
  for (Key cell = 0; cell < kCells; ++cell) {
    for (int bit = 0; bit < kAxisBits; ++bit) table[cell] |= ((cell >> bit) & 1U) << (3 * bit);
  }
  return table;
}
constexpr std::array<Key, kCells> kSpread = spreadBits();

void sortSerially(Key* keys, std::size_t count) {
  thread_local const hwy::Sorter sorter;
  sorter(keys, count, hwy::SortAscending());
}

/// Deals the keys into buckets by their top bits, and sorts the buckets side by side.
void sortKeys(Key* keys, std::size_t count) {
  if (count <= kLightGrain) return sortSerially(keys, count);
  const auto bucket_of = [](Key key) { return key >> (64 - kBucketBits); };
  std::vector<std::array<std::uint32_t, kBuckets>> next(pieceCount(count, kLightGrain));
  parallelEach(count, kLightGrain,
               [&](std::size_t i) { ++next[i / kLightGrain][bucket_of(keys[i])]; });
  std::array<std::uint32_t, kBuckets + 1> starts{};
  for (std::size_t bucket = 0; bucket < kBuckets; ++bucket) {
    std::uint32_t at = starts[bucket];
    for (auto& piece : next) at += std::exchange(piece[bucket], at);
    starts[bucket + 1] = at;
  }
  Buffer<Key> dealt = pointBuffer<Key>(count);
  parallelEach(count, kLightGrain, [&](std::size_t i) {
    dealt[next[i / kLightGrain][bucket_of(keys[i])]++] = keys[i];
  });
  parallelEach(kBuckets, 1, [&](std::size_t bucket) {
    const std::size_t size = starts[bucket + 1] - starts[bucket];
    sortSerially(dealt.data() + starts[bucket], size);
    std::copy_n(dealt.data() + starts[bucket], size, keys + starts[bucket]);
  });
}

Eigen::AlignedBox3f bounds(const Points& points, const Key* keys, std::size_t count) {
  std::vector<Eigen::AlignedBox3f> pieces(pieceCount(count, kLightGrain));
  parallelFor(count, kLightGrain, [&](std::size_t begin, std::size_t end) {
    Eigen::AlignedBox3d box;
    for (std::size_t i = begin; i < end; ++i) box.extend(points.world(rowOf(keys[i])));
    pieces[begin / kLightGrain] = {points.toLocal(box.min()), points.toLocal(box.max())};
  });
  Eigen::AlignedBox3f all;
  for (const auto& piece : pieces) all.extend(piece);
  return all;
}

void orderFew(const Points& points, Key* keys, std::int16_t* depths, std::size_t count, int depth) {
  std::array<std::pair<std::array<float, 3>, Key>, kFewRows> few;
  for (std::size_t i = 0; i < count; ++i) {
    const Eigen::Vector3f p = points.local(rowOf(keys[i]));
    few[i] = {{p.x(), p.y(), p.z()}, keys[i]};
  }
  for (auto* next = few.data() + 1; next < few.data() + count; ++next) {
    for (auto* at = next; at > few.data() && *at < at[-1]; --at) std::swap(*at, at[-1]);
  }
  for (std::size_t i = 0; i < count; ++i) {
    keys[i] = few[i].second;
    if (i == 0) continue;
    const bool same = few[i].first == few[i - 1].first;
    depths[i] = same ? SpatialOrder::kSamePosition : static_cast<std::int16_t>(depth);
  }
}

/// Sorts the keys on a grid over their own bounds, and then each crowded cell likewise, so that no
/// spread of densities makes the order coarse. Sets every depth but the first.
void order(const Points& points, Key* keys, std::int16_t* depths, std::size_t count, int depth) {
  if (count <= kFewRows) return orderFew(points, keys, depths, count, depth);
  const Eigen::AlignedBox3f box = bounds(points, keys, count);
  const float extent = box.sizes().maxCoeff();
  if (extent == 0) {
    std::fill_n(depths + 1, count - 1, SpatialOrder::kSamePosition);
    return;
  }
  const float cells_per_unit = (kCells - 0.5F) / extent;
  parallelEach(count, kLightGrain, [&](std::size_t i) {
    const std::uint32_t row = rowOf(keys[i]);
    const Eigen::Vector3i cell = ((points.local(row) - box.min()) * cells_per_unit).cast<int>();
    const Key code = kSpread[cell.x()] << 2U | kSpread[cell.y()] << 1U | kSpread[cell.z()];
    keys[i] = code << kRowBits | row;
  });
  sortKeys(keys, count);

  const auto same_cell = [&](std::size_t i) { return (keys[i] ^ keys[i - 1]) >> kRowBits == 0; };
  using Runs = std::vector<std::pair<std::uint32_t, std::uint32_t>>;
  const auto runs = parallelCollect<Runs>(count, kLightGrain, [&](std::size_t i, Runs& found) {
    if (i > 0 && same_cell(i)) return;
    if (i > 0) {
      depths[i] = static_cast<std::int16_t>(depth + __builtin_clzll(keys[i] ^ keys[i - 1]));
    }
    std::size_t end = i + 1;
    while (end < count && same_cell(end)) ++end;
    if (end - i > 1) found.emplace_back(i, end - i);
  });
  const auto refine = [&](std::size_t run, bool large) {
    const auto [begin, size] = runs[run];
    if ((size > kLightGrain) != large) return;
    order(points, keys + begin, depths + begin, size, depth + kCodeBits);
  };
  parallelEach(runs.size(), 256, [&](std::size_t run) { refine(run, false); });
  for (std::size_t run = 0; run < runs.size(); ++run) refine(run, true);
}

Buffer<Key> validRows(const Points& points) {
  std::vector<std::size_t> starts(pieceCount(points.size(), kLightGrain) + 1);
  Buffer<Key> keys = pointBuffer<Key>(points.size());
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
  result.depths = pointBuffer<std::int16_t>(keys.size());
  result.depths[0] = 0;
  order(points, keys.data(), result.depths.data(), keys.size(), 0);
  result.rows = pointBuffer<std::uint32_t>(keys.size());
  parallelEach(keys.size(), kLightGrain, [&](std::size_t i) { result.rows[i] = rowOf(keys[i]); });
  return result;
}

}  // namespace pcl::lodd::detail
