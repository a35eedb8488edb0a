#include "boundary/fan.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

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
    best_index = hn::IfThenElse(value < best, index, best_index);
    best = hn::Min(best, value);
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

HWY_INLINE std::size_t nearest(const PlanePoints& points, float u, float v, float at_least) {
  return least(points, u, v, SquaredDistance{at_least}).index;
}

/// A walk round one point. Its nearest is a Delaunay neighbour, and gift wrapping finds each next.
struct Walk {
  PlanePoints points;
  float u;
  float v;
  /// It gives up at the first disc wider than this.
  float limit;
  std::size_t first;
  std::size_t second;
  std::size_t at;
  std::size_t steps;
  /// Of the last disc, and of the widest so far.
  float radius;
  float widest;

  /// Among nearly equal points it can come round to the second neighbour and miss the first.
  HWY_INLINE bool missedFirst() const { return steps > 3 && at == second; }
  HWY_INLINE bool closed() const {
    return steps > 0 && widest <= limit && (at == first || missedFirst());
  }
  HWY_INLINE bool goesOn() const {
    return at < points.size && steps < Fan::kMost && widest <= limit && !closed();
  }

  HWY_INLINE void step() {
    const float au = points.u[at] - u;
    const float av = points.v[at] - v;
    const Least next = least(points, u, v, Bulge{au, av});
    radius = 0.5F * std::sqrt((au * au + av * av) * (1 + next.value * next.value));
    widest = std::max(widest, radius);
    second = steps == 0 ? next.index : second;
    at = next.index;
    ++steps;
  }
};

HWY_INLINE Walk startWalk(const PlanePoints& points, float u, float v, float limit) {
  const std::size_t first = nearest(points, u, v, kSamePoint);
  return {points, u, v, limit, first, first, first, 0, 0, 0};
}

Fan fanKernel(const PlanePoints& points, std::size_t centre) {
  Fan fan;
  Walk walk = startWalk(points, points.u[centre], points.v[centre], kInfinity);
  for (; walk.goesOn(); ++fan.size) {
    fan.neighbours[fan.size] = walk.at;
    walk.step();
    fan.radii[fan.size] = walk.radius;
  }
  fan.widest = walk.closed() ? walk.widest : kInfinity;
  if (!walk.closed()) fan.size = 0;
  if (walk.closed() && walk.at != walk.first) {
    std::rotate(fan.neighbours.begin(), fan.neighbours.begin() + 1, fan.neighbours.end());
    std::rotate(fan.radii.begin(), fan.radii.begin() + 1, fan.radii.end());
    --fan.size;
  }
  return fan;
}

/// Each step waits on the one before it, so the walks take theirs in turn, and the waits overlap.
HWY_INLINE void finishAll(std::array<Walk, kPlaces>& walks) {
  std::array<Walk*, kPlaces> going;
  std::size_t count = 0;
  for (Walk& walk : walks) {
    going[count] = &walk;
    count += walk.goesOn() ? 1 : 0;
  }
  while (count > 0) {
    for (std::size_t i = 0; i < count; ++i) going[i]->step();
    const std::size_t before = std::exchange(count, 0);
    for (std::size_t i = 0; i < before; ++i) {
      going[count] = going[i];
      count += going[i]->goesOn() ? 1 : 0;
    }
  }
}

/// The closest few dozen points around one. A disc that touches it lies within its own diameter of
/// it, so if these leave only discs that small, no farther point changes them.
struct Closest {
  static constexpr std::size_t kFew = 56;
  static constexpr std::size_t kRoom = 4 * kFew;
  std::array<float, kRoom + 2 * kPadding> u;
  std::array<float, kRoom + 2 * kPadding> v;

  /// Nothing if they do not fit.
  HWY_INLINE PlanePoints take(const PlanePoints& points, std::size_t centre, float reach) {
    const Floats d;
    const auto centre_u = hn::Set(d, points.u[centre]);
    const auto centre_v = hn::Set(d, points.v[centre]);
    std::size_t count = 0;
    for (std::size_t i = 0; i < points.size; i += hn::Lanes(d)) {
      const auto us = hn::LoadU(d, points.u + i);
      const auto vs = hn::LoadU(d, points.v + i);
      const auto squared = (us - centre_u) * (us - centre_u) + (vs - centre_v) * (vs - centre_v);
      const Packer pack(
          hn::And(squared <= hn::Set(d, reach * reach), hn::FirstN(d, points.size - i)));
      hn::StoreU(pack(us), d, &u[count]);
      hn::StoreU(pack(vs), d, &v[count]);
      count += pack.count();
      if (count >= kRoom) return {u.data(), v.data(), 0};
    }
    hn::StoreU(centre_u, d, &u[count]);
    hn::StoreU(centre_v, d, &v[count]);
    return {u.data(), v.data(), count};
  }
};

Discs widestKernel(const PlanePoints& points, const Places& places, float limit) {
  // A patch at an edge fills three fifths of its disc.
  const float reach = std::sqrt(0.6F * Closest::kFew / static_cast<float>(points.size));
  const bool many = points.size >= 2 * Closest::kFew;
  std::array<std::size_t, kPlaces> centres;
  for (std::size_t i = 0; i < kPlaces; ++i) {
    centres[i] = nearest(points, places[i][0], places[i][1], 0);
  }
  std::array<Closest, kPlaces> closest;
  std::array<Walk, kPlaces> walks;
  for (std::size_t i = 0; i < kPlaces; ++i) {
    const PlanePoints among = many ? closest[i].take(points, centres[i], reach) : points;
    walks[i] =
        startWalk(among, points.u[centres[i]], points.v[centres[i]], many ? reach / 2 : limit);
  }
  finishAll(walks);
  if (many) {
    for (Walk& walk : walks) {
      if (!walk.closed()) walk = startWalk(points, walk.u, walk.v, limit);
    }
    finishAll(walks);
  }
  Discs discs;
  for (std::size_t i = 0; i < kPlaces; ++i) {
    discs[i] = walks[i].closed() ? walks[i].widest : kInfinity;
  }
  return discs;
}

}  // namespace pcl::lodd::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pcl::lodd::detail {

HWY_EXPORT(fanKernel);
HWY_EXPORT(widestKernel);

Fan fanAround(const PlanePoints& points, std::size_t centre) {
  return HWY_DYNAMIC_DISPATCH(fanKernel)(points, centre);
}

Discs widestDiscs(const PlanePoints& points, const Places& places, float limit) {
  return HWY_DYNAMIC_DISPATCH(widestKernel)(points, places, limit);
}

}  // namespace pcl::lodd::detail
#endif
