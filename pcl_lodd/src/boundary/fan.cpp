#include "boundary/fan.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/buffer.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "boundary/fan.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace pcl::lodd::detail::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::CappedTag<float, kPadding>;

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

Fan fanKernel(const PlanePoints& points, std::size_t centre) {
  const float u = points.u[centre];
  const float v = points.v[centre];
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

}  // namespace pcl::lodd::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pcl::lodd::detail {

HWY_EXPORT(fanKernel);
HWY_EXPORT(nearestKernel);

Fan fanAround(const PlanePoints& points, std::size_t centre) {
  return HWY_DYNAMIC_DISPATCH(fanKernel)(points, centre);
}

std::size_t nearestInPlane(const PlanePoints& points, float u, float v, float least) {
  return HWY_DYNAMIC_DISPATCH(nearestKernel)(points, u, v, least);
}

}  // namespace pcl::lodd::detail
#endif
