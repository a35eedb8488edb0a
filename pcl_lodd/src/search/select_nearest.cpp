#include "search/select_nearest.h"

#include <algorithm>
#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "search/select_nearest.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "search/packer_inl.h"

HWY_BEFORE_NAMESPACE();
namespace pcl::lodd::detail::HWY_NAMESPACE {

using Ids = hn::RebindToUnsigned<Floats>;
using Counts = hn::RebindToSigned<Floats>;

// Ranking by all pairs has no branches, and beats a partition up to about this many values.
constexpr std::size_t kMaxToRank = 128;

/// Packs the candidates within the limit to the front of `distances` and `ids`. Multiplies and adds
/// are not fused, so that every instruction set finds the same distances.
HWY_INLINE std::size_t shortlist(Selection& s, const Eigen::Vector3f& query, float limit) {
  const Floats d;
  const Ids du;
  const float* x = s.candidates.x.data();
  const float* y = s.candidates.y.data();
  const float* z = s.candidates.z.data();
  const PointId* candidate_ids = s.candidates.ids.data();
  float* distances = s.distances.data();
  PointId* ids = s.ids.data();
  const auto qx = hn::Set(d, query.x());
  const auto qy = hn::Set(d, query.y());
  const auto qz = hn::Set(d, query.z());
  std::size_t count = 0;
  for (std::size_t i = 0, size = s.candidates.size; i < size; i += hn::Lanes(d)) {
    const auto dx = hn::LoadU(d, x + i) - qx;
    const auto dy = hn::LoadU(d, y + i) - qy;
    const auto dz = hn::LoadU(d, z + i) - qz;
    const auto squared = dx * dx + dy * dy + dz * dz;
    const Packer pack(hn::And(squared <= hn::Set(d, limit), squared > hn::Zero(d)));
    hn::StoreU(pack(squared), d, distances + count);
    storePacked(pack, hn::LoadU(du, candidate_ids + i), ids + count);
    count += pack.count();
  }
  const auto infinity = hn::Set(d, std::numeric_limits<float>::infinity());
  hn::StoreU(infinity, d, distances + count);
  hn::StoreU(infinity, d, distances + count + hn::Lanes(d));
  return count;
}

/// The k-th smallest value: the largest with fewer than k below it.
HWY_INLINE float kthSmallest(const float* values, std::size_t count, std::size_t k) {
  if (count > kMaxToRank) {
    std::vector<float> copy(values, values + count);
    std::nth_element(copy.data(), &copy[k - 1], copy.data() + count);
    return copy[k - 1];
  }
  const Floats d;
  const Counts di;
  const auto wanted = hn::Set(di, static_cast<int>(k));
  auto best = hn::Zero(d);
  for (std::size_t i = 0; i < count; i += 2 * hn::Lanes(d)) {
    const auto first = hn::LoadU(d, values + i);
    const auto second = hn::LoadU(d, values + i + hn::Lanes(d));
    auto below_first = hn::Zero(di);
    auto below_second = hn::Zero(di);
    for (std::size_t j = 0; j < count; ++j) {
      const auto other = hn::Set(d, values[j]);
      below_first = below_first - hn::BitCast(di, hn::VecFromMask(d, other < first));
      below_second = below_second - hn::BitCast(di, hn::VecFromMask(d, other < second));
    }
    best = hn::Max(best, hn::IfThenElseZero(hn::RebindMask(d, below_first < wanted), first));
    best = hn::Max(best, hn::IfThenElseZero(hn::RebindMask(d, below_second < wanted), second));
  }
  return hn::GetLane(hn::MaxOfLanes(d, best));
}

/// Takes everything nearer than the k-th, and then the lowest ids that tie with it.
HWY_INLINE void keepWithTies(const Selection& s, std::size_t count, float kth, PointId* nearest) {
  std::size_t ties = s.k;
  for (std::size_t i = 0; i < count; ++i) ties -= s.distances[i] < kth ? 1 : 0;
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t tied = s.distances[i] == kth && ties > 0 ? 1 : 0;
    ties -= tied;
    *nearest = s.ids[i];
    nearest += (s.distances[i] < kth ? 1 : 0) + tied;
  }
}

float selectNearestKernel(Selection& s, const Eigen::Vector3f& query, float guess,
                          PointId* nearest) {
  const Floats d;
  const Ids du;
  std::size_t count = shortlist(s, query, std::min(guess, s.complete_within));
  if (count < s.k && guess < s.complete_within) count = shortlist(s, query, s.complete_within);
  if (count < s.k) return 0;
  const float kth = kthSmallest(s.distances.data(), count, s.k);
  std::size_t kept = 0;
  for (std::size_t i = 0; i < count && kept <= s.k; i += hn::Lanes(d)) {
    const Packer pack(hn::LoadU(d, &s.distances[i]) <= hn::Set(d, kth));
    storePacked(pack, hn::LoadU(du, &s.ids[i]), nearest + kept);
    kept += pack.count();
  }
  if (kept > s.k) keepWithTies(s, count, kth, nearest);
  return kth;
}

}  // namespace pcl::lodd::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pcl::lodd::detail {

HWY_EXPORT(selectNearestKernel);

float selectNearest(Selection& selection, const Eigen::Vector3f& query, float guess,
                    PointId* nearest) {
  return HWY_DYNAMIC_DISPATCH(selectNearestKernel)(selection, query, guess, nearest);
}

}  // namespace pcl::lodd::detail
#endif
