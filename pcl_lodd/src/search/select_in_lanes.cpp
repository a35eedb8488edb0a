#include "search/select_nearest.h"

#include <algorithm>
#include <cstring>
#include <limits>
#include <utility>

#include "search/sorting_network.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "search/select_in_lanes.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "search/packer_inl.h"

HWY_BEFORE_NAMESPACE();
namespace pcl::lodd::detail::HWY_NAMESPACE {

using Unsigned = hn::RebindToUnsigned<Floats>;
using Signed = hn::RebindToSigned<Floats>;
using Keys = hn::Vec<Signed>;

// An evenly sampled surface has about 100 candidates. Above this, one query at a time is faster.
constexpr std::size_t kMaxNear = 320;
constexpr std::size_t kWordBits = 32;
constexpr std::size_t kCapacity = kMaxNear + 2 * kWordBits;
// A key is the bits of a squared distance plus this. Keys sort as the distances do, except that a
// point's distance to itself comes last. Integers are compared twice as fast as floats.
constexpr std::uint32_t kKeyOffset = INT32_MAX;

/// The candidates near one vector of queries.
struct Near {
  std::array<float, kCapacity> x, y, z;
  std::array<PointId, kCapacity> ids;
  std::size_t size;
  /// For each candidate, its key in each lane.
  std::array<Keys, kCapacity> keys;
};

/// Keeps the candidates that may be within `complete_within` of a query. False if they do not fit.
HWY_INLINE bool keepNear(const Selection& s, const std::array<hn::Vec<Floats>, 3>& queries,
                         Near& near) {
  const Floats d;
  const auto& [qx, qy, qz] = queries;
  const auto low_x = hn::MinOfLanes(d, qx), high_x = hn::MaxOfLanes(d, qx);
  const auto low_y = hn::MinOfLanes(d, qy), high_y = hn::MaxOfLanes(d, qy);
  const auto low_z = hn::MinOfLanes(d, qz), high_z = hn::MaxOfLanes(d, qz);
  const auto limit = hn::Set(d, s.complete_within);
  const float *xs = s.candidates.x.data(), *ys = s.candidates.y.data(), *zs = s.candidates.z.data();
  const PointId* ids = s.candidates.ids.data();
  std::size_t size = 0;
  for (std::size_t i = 0, count = s.candidates.size; i < count; i += hn::Lanes(d)) {
    const auto x = hn::LoadU(d, xs + i), y = hn::LoadU(d, ys + i), z = hn::LoadU(d, zs + i);
    const auto dx = x - hn::Min(hn::Max(x, low_x), high_x);
    const auto dy = y - hn::Min(hn::Max(y, low_y), high_y);
    const auto dz = z - hn::Min(hn::Max(z, low_z), high_z);
    const Packer pack(dx * dx + dy * dy + dz * dz <= limit);
    hn::StoreU(pack(x), d, &near.x[size]);
    hn::StoreU(pack(y), d, &near.y[size]);
    hn::StoreU(pack(z), d, &near.z[size]);
    storePacked(pack, hn::LoadU(Unsigned(), ids + i), &near.ids[size]);
    size += pack.count();
    if (size > kMaxNear) return false;
  }
  near.size = size;
  return true;
}

/// Multiplies and adds are not fused, so that every instruction set finds the same distances.
HWY_INLINE void computeKeys(const std::array<hn::Vec<Floats>, 3>& queries, Near& near) {
  const Floats d;
  const auto [qx, qy, qz] = queries;
  const std::size_t size = near.size;
#pragma GCC unroll 2
  for (std::size_t i = 0; i < size; ++i) {
    const auto dx = hn::Set(d, near.x[i]) - qx, dy = hn::Set(d, near.y[i]) - qy,
               dz = hn::Set(d, near.z[i]) - qz;
    const auto bits = hn::BitCast(Unsigned(), dx * dx + dy * dy + dz * dz);
    near.keys[i] = hn::BitCast(Signed(), bits + hn::Set(Unsigned(), kKeyOffset));
  }
  for (std::size_t i = 0; i < kWordBits; ++i) near.keys[size + i] = hn::Set(Signed(), INT32_MAX);
}

HWY_INLINE void compareExchange(Keys& low, Keys& high) {
  const Keys least = hn::Min(low, high);
  high = hn::Max(low, high);
  low = least;
}

template <std::size_t Count>
constexpr Network kSort = sortingNetwork(Count);
template <std::size_t Count>
constexpr Network kBitonic = bitonicNetwork(Count);

template <const Network& Steps, typename List, std::size_t... Step>
HWY_INLINE void apply(List& keys, std::index_sequence<Step...> /*steps*/) {
  (compareExchange(std::get<Steps.steps[Step].low>(keys), std::get<Steps.steps[Step].high>(keys)),
   ...);
}

/// Writes the smallest keys of each lane, sorted. The element-wise minimum of one sorted list and
/// another reversed holds the smallest of both, as a bitonic sequence.
template <std::size_t Count>
HWY_INLINE void smallestKeys(const Near& near, Keys* smallest) {
  for (std::size_t first = 0; first < near.size; first += Count) {
    std::array<Keys, Count> keys;
#pragma GCC unroll 32
    for (std::size_t i = 0; i < Count; ++i) keys[i] = near.keys[first + i];
    apply<kSort<Count>>(keys, std::make_index_sequence<kSort<Count>.size>());
    std::array<Keys, Count> both;
#pragma GCC unroll 32
    for (std::size_t i = 0; i < Count; ++i) {
      both[i] = first == 0 ? keys[i] : hn::Min(smallest[i], keys[Count - 1 - i]);
    }
    if (first > 0) apply<kBitonic<Count>>(both, std::make_index_sequence<kBitonic<Count>.size>());
#pragma GCC unroll 32
    for (std::size_t i = 0; i < Count; ++i) smallest[i] = both[i];
  }
}

/// For each lane, a bit for each candidate.
using Chosen = std::array<std::array<std::int32_t, kPadding>, kCapacity / kWordBits>;

/// Chooses the keys up to the k-th. Ties with it go to the lower ids.
HWY_INLINE void choose(const Near& near, const Keys* smallest, std::size_t k, Chosen& chosen) {
  const Signed d;
  const Keys kth = smallest[k - 1];
  const bool tied = !hn::AllFalse(d, smallest[k] == kth);
  // Less than 0 while ties are still wanted.
  Keys ties = hn::Zero(d);
  for (std::size_t i = 0; tied && i < k; ++i) ties += hn::VecFromMask(d, smallest[i] == kth);
  for (std::size_t first = 0; first < near.size; first += kWordBits) {
    // Each candidate shifts the word, and so the last must come first.
    const Keys* keys = &near.keys[first];
    Keys passed_over = hn::Zero(d);
    for (std::size_t i = kWordBits; i-- > 0;) {
      passed_over = passed_over + passed_over - hn::VecFromMask(d, keys[i] > kth);
    }
    for (std::size_t i = 0; tied && i < kWordBits; ++i) {
      const auto ties_here = keys[i] == kth;
      ties -= hn::VecFromMask(d, ties_here);
      const Keys bit = hn::Set(d, static_cast<std::int32_t>(1U << i));
      passed_over += hn::IfThenElseZero(hn::And(ties_here, ties > hn::Zero(d)), bit);
    }
    hn::StoreU(hn::Set(d, -1) - passed_over, d, chosen[first / kWordBits].data());
  }
}

HWY_INLINE void writeList(const Near& near, const Chosen& chosen, std::size_t lane, PointId* list) {
  const Unsigned d;
  for (std::size_t first = 0, size = near.size; first < size; first += kWordBits) {
    const auto word = static_cast<std::uint32_t>(chosen[first / kWordBits][lane]);
    for (std::size_t i = 0; i < kWordBits; i += hn::Lanes(d)) {
      const Packer pack = Packer::ofBits(word >> i);
      storePacked(pack, hn::LoadU(d, &near.ids[first + i]), list);
      list += pack.count();
    }
  }
}

void selectInLanesKernel(const Selection& s, const PointTree& tree, const PointTree::Leaf& leaf,
                         PointId* lists, std::size_t stride, float* knn_radius) {
  constexpr std::size_t kFew = 8;
  const Floats d;
  Near near;
  for (PointId first = leaf.begin; first < leaf.end; first += hn::Lanes(d)) {
    const std::size_t count = std::min<std::size_t>(hn::Lanes(d), leaf.end - first);
    std::array<hn::Vec<Floats>, 3> queries;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const float* values = tree.coordinates(axis) + first;
      queries[axis] =
          hn::IfThenElse(hn::FirstN(d, count), hn::LoadU(d, values), hn::Set(d, *values));
    }
    if (!keepNear(s, queries, near) || near.size <= s.k) continue;
    computeKeys(queries, near);
    std::array<Keys, kMaxInLanes + 1> smallest;
    s.k < kFew ? smallestKeys<kFew>(near, smallest.data())
               : smallestKeys<kMaxInLanes + 1>(near, smallest.data());
    Chosen chosen;
    choose(near, smallest.data(), s.k, chosen);
    std::array<float, kPadding> kth;
    const auto bits = hn::BitCast(Unsigned(), smallest[s.k - 1]) - hn::Set(Unsigned(), kKeyOffset);
    hn::StoreU(hn::BitCast(d, bits), d, kth.data());
    for (std::size_t lane = 0, at = first - leaf.begin; lane < count; ++lane, ++at) {
      // The candidates were gathered only for the queries that are still unsolved.
      if (knn_radius[at] > 0 || !(kth[lane] > 0 && kth[lane] <= s.complete_within)) continue;
      knn_radius[at] = kth[lane];
      writeList(near, chosen, lane, lists + at * stride);
    }
  }
}

}  // namespace pcl::lodd::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pcl::lodd::detail {

HWY_EXPORT(selectInLanesKernel);

void selectInLanes(const Selection& selection, const PointTree& tree, const PointTree::Leaf& leaf,
                   PointId* lists, std::size_t stride, float* knn_radius) {
  HWY_DYNAMIC_DISPATCH(selectInLanesKernel)(selection, tree, leaf, lists, stride, knn_radius);
}

}  // namespace pcl::lodd::detail
#endif
