#include "boundary/fan.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/buffer.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "boundary/fan.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "search/packer_inl.h"

HWY_BEFORE_NAMESPACE();
namespace pcl::lodd::detail::HWY_NAMESPACE {

constexpr float kInfinity = std::numeric_limits<float>::infinity();
// Below these, rounding decides whether two points differ, and on which side of a line one lies.
constexpr float kSamePoint = 1e-8F;
constexpr float kOnLine = 1e-6F;

struct Least {
  float value;
  std::size_t index;
};

/// The first point with the lowest cost, given its offset from (u, v).
template <typename Cost>
HWY_INLINE Least least(const PlanePoints& points, float u, float v, const Cost& cost) {
  const Floats d;
  const auto size = hn::Set(d, static_cast<float>(points.size));
  auto best = hn::Set(d, kInfinity);
  auto best_index = size;
  auto index = hn::Iota(d, 0);
  for (std::size_t i = 0; i < points.size; i += hn::Lanes(d)) {
    const auto value = cost(hn::LoadU(d, points.u + i) - hn::Set(d, u),
                            hn::LoadU(d, points.v + i) - hn::Set(d, v));
    const auto real = hn::IfThenElse(index < size, value, hn::Set(d, kInfinity));
    best_index = hn::IfThenElse(real < best, index, best_index);
    best = hn::Min(best, real);
    index += hn::Set(d, static_cast<float>(hn::Lanes(d)));
  }
  const auto lowest = hn::MinOfLanes(d, best);
  const auto first = hn::MinOfLanes(d, hn::IfThenElse(best == lowest, best_index, size));
  return {hn::GetLane(lowest), static_cast<std::size_t>(hn::GetLane(first))};
}

struct SquaredDistance {
  float at_least;
  HWY_INLINE hn::Vec<Floats> operator()(hn::Vec<Floats> bu, hn::Vec<Floats> bv) const {
    const Floats d;
    const auto squared = bu * bu + bv * bv;
    return hn::IfThenElse(squared < hn::Set(d, at_least), hn::Set(d, kInfinity), squared);
  }
};

/// The circle through the centre, a and b has its middle at (a + t perp(a)) / 2, with
/// t = b.(b - a) / (a x b). Of the points left of a, the lowest t gives the empty circle.
struct Bulge {
  float au;
  float av;
  HWY_INLINE hn::Vec<Floats> operator()(hn::Vec<Floats> bu, hn::Vec<Floats> bv) const {
    const Floats d;
    const auto cross = hn::Set(d, au) * bv - hn::Set(d, av) * bu;
    const auto t = (bu * (bu - hn::Set(d, au)) + bv * (bv - hn::Set(d, av))) / cross;
    const auto counts = hn::And(cross > hn::Set(d, kOnLine * std::sqrt(au * au + av * av)),
                                bu * bu + bv * bv >= hn::Set(d, kSamePoint));
    return hn::IfThenElse(counts, t, hn::Set(d, kInfinity));
  }
};

std::size_t nearestKernel(const PlanePoints& points, float u, float v, float at_least) {
  return least(points, u, v, SquaredDistance{at_least}).index;
}

/// Gives up, as if the fan did not close, at the first disc wider than `limit`.
Fan fanKernel(const PlanePoints& points, float u, float v, float limit) {
  Fan fan;
  // The nearest point is a Delaunay neighbour. Gift wrapping finds each next one.
  const std::size_t start = nearestKernel(points, u, v, kSamePoint);
  for (std::size_t at = start; at < points.size && fan.size < Fan::kMost;) {
    const float au = points.u[at] - u;
    const float av = points.v[at] - v;
    const Least next = least(points, u, v, Bulge{au, av});
    fan.neighbours[fan.size] = at;
    fan.radii[fan.size] = 0.5F * std::sqrt((au * au + av * av) * (1 + next.value * next.value));
    fan.widest = std::max(fan.widest, fan.radii[fan.size++]);
    if (!(fan.widest <= limit)) break;
    at = next.index;
    if (at == start) return fan;
    // Among nearly equal points the walk can come round to the second neighbour and miss the first.
    if (fan.size > 3 && at == fan.neighbours[1]) {
      std::rotate(fan.neighbours.begin(), fan.neighbours.begin() + 1, fan.neighbours.end());
      std::rotate(fan.radii.begin(), fan.radii.begin() + 1, fan.radii.end());
      --fan.size;
      return fan;
    }
  }
  fan.size = 0;
  fan.widest = kInfinity;
  return fan;
}

// A disc that touches the centre lies within its own diameter of it. So if the closest few dozen
// points leave only discs that small, no farther point changes them.
float widestKernel(const PlanePoints& points, std::size_t centre, float limit) {
  constexpr std::size_t kFew = 56;
  constexpr std::size_t kRoom = 4 * kFew;
  const Floats d;
  const float u = points.u[centre];
  const float v = points.v[centre];
  if (points.size < 2 * kFew) return fanKernel(points, u, v, limit).widest;
  // A patch at an edge fills three fifths of its disc.
  const float squared_reach = 0.6F * kFew / static_cast<float>(points.size);
  std::array<float, kRoom + 2 * kPadding> near_u, near_v;
  std::size_t count = 0;
  for (std::size_t i = 0; i < points.size && count < kRoom; i += hn::Lanes(d)) {
    const auto us = hn::LoadU(d, points.u + i);
    const auto vs = hn::LoadU(d, points.v + i);
    const auto du = us - hn::Set(d, u);
    const auto dv = vs - hn::Set(d, v);
    const Packer pack(
        hn::And(du * du + dv * dv <= hn::Set(d, squared_reach), hn::FirstN(d, points.size - i)));
    hn::StoreU(pack(us), d, &near_u[count]);
    hn::StoreU(pack(vs), d, &near_v[count]);
    count += pack.count();
  }
  hn::StoreU(hn::Zero(d), d, &near_u[count]);
  hn::StoreU(hn::Zero(d), d, &near_v[count]);
  const float widest = count < kRoom ? fanKernel({near_u.data(), near_v.data(), count}, u, v,
                                                 std::sqrt(squared_reach) / 2)
                                           .widest
                                     : kInfinity;
  return widest < kInfinity ? widest : fanKernel(points, u, v, limit).widest;
}

}  // namespace pcl::lodd::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pcl::lodd::detail {

HWY_EXPORT(fanKernel);
HWY_EXPORT(widestKernel);
HWY_EXPORT(nearestKernel);

Fan fanAround(const PlanePoints& points, std::size_t centre) {
  return HWY_DYNAMIC_DISPATCH(fanKernel)(points, points.u[centre], points.v[centre],
                                         std::numeric_limits<float>::infinity());
}

float widestDisc(const PlanePoints& points, std::size_t centre, float limit) {
  return HWY_DYNAMIC_DISPATCH(widestKernel)(points, centre, limit);
}

std::size_t nearestInPlane(const PlanePoints& points, float u, float v, float least) {
  return HWY_DYNAMIC_DISPATCH(nearestKernel)(points, u, v, least);
}

}  // namespace pcl::lodd::detail
#endif
