#include "triangulate/voronoi_kernel.h"

#include "core/statistics.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "triangulate/voronoi_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace pcl::lodd::detail::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::CappedTag<float, kPadding>;

/// Points inverted in the unit circle, and doubled. The cell is where a place's product with each
/// of them is at most 1, so its sides are the corners of their convex hull.
struct Inverted {
  float* u;
  float* v;
  std::size_t size;
};

HWY_INLINE Inverted invert(const Gathered& points, const Tangents& plane) {
  const Floats d;
  thread_local std::vector<float> storage;
  const std::size_t room = points.size + 4 + kPadding;
  if (storage.size() < 2 * room) storage.resize(2 * room);
  const Inverted out{storage.data(), storage.data() + room, points.size + 4};
  for (std::size_t i = 0; i < points.size; i += hn::Lanes(d)) {
    const auto along = [&](const Eigen::Vector3f& axis) HWY_ATTR {
      return hn::LoadU(d, &points.x[i]) * hn::Set(d, axis.x()) +
             hn::LoadU(d, &points.y[i]) * hn::Set(d, axis.y()) +
             hn::LoadU(d, &points.z[i]) * hn::Set(d, axis.z());
    };
    const auto u = along(plane.u), v = along(plane.v);
    const auto height =
        hn::Max(hn::Abs(along(plane.normal)) - hn::Set(d, plane.noise), hn::Zero(d));
    const auto squared = u * u + v * v + height * height;
    const auto scale = hn::IfThenElseZero(squared > hn::Set(d, 1e-18F), hn::Set(d, 2) / squared);
    hn::StoreU(u * scale, d, out.u + i);
    hn::StoreU(v * scale, d, out.v + i);
  }
  // The square's sides, and then zeros to the end of a vector.
  constexpr std::array<float, 4 + kPadding> kSquareU = {1, 0, -1, 0}, kSquareV = {0, 1, 0, -1};
  std::copy(kSquareU.begin(), kSquareU.end(), out.u + points.size);
  std::copy(kSquareV.begin(), kSquareV.end(), out.v + points.size);
  return out;
}

constexpr std::size_t kNoPoint = SIZE_MAX;

/// The first of the points that lie farthest along a direction, if they are past `limit`.
HWY_INLINE std::size_t farthest(const Inverted& points, float u, float v, float limit) {
  const Floats d;
  auto best = hn::Set(d, limit), place = hn::Iota(d, 0), best_place = place;
  for (std::size_t i = 0; i < points.size; i += hn::Lanes(d)) {
    const auto along =
        hn::LoadU(d, points.u + i) * hn::Set(d, u) + hn::LoadU(d, points.v + i) * hn::Set(d, v);
    best_place = hn::IfThenElse(along > best, place, best_place);
    best = hn::Max(best, along);
    place += hn::Set(d, static_cast<float>(hn::Lanes(d)));
  }
  if (hn::AllTrue(d, best == hn::Set(d, limit))) return kNoPoint;
  const auto places = hn::IfThenElse(best == hn::MaxOfLanes(d, best), best_place, place);
  return static_cast<std::size_t>(hn::GetLane(hn::MinOfLanes(d, places)));
}

// This is quickhull: each edge of the hull is split at the point farthest beyond it.
void voronoiKernel(const Gathered& points, const Tangents& plane, VoronoiCell& cell) {
  const Inverted q = invert(points, plane);
  std::size_t from = farthest(q, 1, 0, 0);
  std::array<std::size_t, VoronoiCell::kMostSides> ahead{from, farthest(q, -1, 0, 0)};
  std::size_t waiting = 2, size = 0;
  while (waiting > 0) {
    const std::size_t to = ahead[waiting - 1];
    const float u = q.v[to] - q.v[from], v = q.u[from] - q.u[to];
    const float offset = q.u[from] * q.v[to] - q.v[from] * q.u[to];
    const std::size_t beyond = farthest(q, u, v, offset + 2e-6F * std::abs(offset));
    if (beyond != kNoPoint && beyond != from && beyond != to) {
      if (size + waiting == VoronoiCell::kMostSides) return;
      ahead[waiting++] = beyond;
      continue;
    }
    cell.points[size] = from;
    cell.squared_radii[size++] = offset > 0 ? square(u / offset) + square(v / offset) : 2;
    from = to;
    --waiting;
  }
  cell.size = size;
}

}  // namespace pcl::lodd::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pcl::lodd::detail {

HWY_EXPORT(voronoiKernel);

VoronoiCell voronoiCell(const Gathered& points, const Tangents& plane) {
  VoronoiCell cell;
  HWY_DYNAMIC_DISPATCH(voronoiKernel)(points, plane, cell);
  return cell;
}

}  // namespace pcl::lodd::detail
#endif
