#include "screen/screen_kernel.h"

#include "core/statistics.h"
#include "geometry/plane.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "screen/screen_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace pcl::lodd::detail::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::CappedTag<float, kPadding>;
using Lanes = hn::Vec<Floats>;

// Keeps quotients finite where the neighbours are degenerate.
constexpr float kTiny = 1e-30F;

struct Vector {
  Lanes x, y, z;
};

HWY_INLINE Lanes dot(const Vector& a, const Vector& b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
HWY_INLINE Vector scaled(const Vector& a, Lanes by) { return {a.x * by, a.y * by, a.z * by}; }
HWY_INLINE Vector plus(const Vector& a, const Vector& b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z};
}
HWY_INLINE Vector cross(const Vector& a, const Vector& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
HWY_INLINE Vector either(hn::Mask<Floats> first, const Vector& a, const Vector& b) {
  return {hn::IfThenElse(first, a.x, b.x), hn::IfThenElse(first, a.y, b.y),
          hn::IfThenElse(first, a.z, b.z)};
}
HWY_INLINE Vector unit(const Vector& a) {
  return scaled(a, hn::Set(Floats(), 1) / hn::Sqrt(dot(a, a) + hn::Set(Floats(), kTiny)));
}

/// The rows of a symmetric matrix.
struct Symmetric {
  Vector x, y, z;
};

HWY_INLINE Vector times(const Symmetric& m, const Vector& v) {
  return {dot(m.x, v), dot(m.y, v), dot(m.z, v)};
}

/// The neighbours of one vector of points, as offsets in units of each point's k-NN radius.
struct Offsets {
  std::array<Vector, kScreenK> to;
  std::size_t count;
  /// How many lie inside the k-NN radius. The others are set to zero, since it is chance which of
  /// the points that tie for the last place became neighbours.
  Lanes inside;
};

/// The plane of the neighbours: variances across it and along its two axes.
struct LanePlane {
  Vector centre, normal;
  Lanes thickness, width, length;
};

/// The normal is the dominant eigenvector of the covariance's adjugate, so a few products find it.
HWY_INLINE LanePlane fitPlane(const Offsets& offsets) {
  const Floats d;
  const Lanes zero = hn::Zero(d), half = hn::Set(d, 0.5F);
  Vector sum{zero, zero, zero};
  Symmetric c{sum, sum, sum};
  for (std::size_t j = 0; j < offsets.count; ++j) {
    const Vector& p = offsets.to[j];
    sum = plus(sum, p);
    c = {plus(c.x, scaled(p, p.x)), plus(c.y, scaled(p, p.y)), plus(c.z, scaled(p, p.z))};
  }
  const Lanes share = hn::Set(d, 1) / hn::Max(offsets.inside, half);
  const Vector mean = scaled(sum, share);
  c = {plus(scaled(c.x, share), scaled(mean, zero - mean.x)),
       plus(scaled(c.y, share), scaled(mean, zero - mean.y)),
       plus(scaled(c.z, share), scaled(mean, zero - mean.z))};
  const Symmetric adjugate{cross(c.y, c.z), cross(c.z, c.x), cross(c.x, c.y)};
  Vector normal = either(adjugate.x.x > adjugate.y.y, adjugate.x, adjugate.y);
  normal = either(adjugate.z.z > hn::Max(adjugate.x.x, adjugate.y.y), adjugate.z, normal);
  for (int step = 0; step < 2; ++step) {
    normal = unit(times(adjugate, times(adjugate, unit(normal))));
  }
  const Lanes thickness = dot(normal, times(c, normal));
  const Lanes rest = c.x.x + c.y.y + c.z.z - thickness;
  const Lanes product = adjugate.x.x + adjugate.y.y + adjugate.z.z - thickness * rest;
  const Lanes apart = hn::Sqrt(hn::Max(zero, rest * rest * half * half - product));
  return {mean, normal, thickness, rest * half - apart, rest * half + apart};
}

struct Flat {
  Lanes u, v;
};

/// Inverted in the unit circle, the neighbours' convex hull is the dual of the point's Voronoi
/// cell: a side at distance h from the origin is an empty disc of radius 1 / 2h. This wraps the
/// hull in both directions from the nearest neighbour, and returns the least h; below 0 for an open
/// cell.
HWY_INLINE Lanes nearestSide(const Offsets& offsets, const Vector& normal) {
  // Ten sides in all. One cell in a hundred of a random sampling has more.
  constexpr int kSidesEachWay = 5;
  const Floats d;
  const Lanes zero = hn::Zero(d), one = hn::Set(d, 1), tiny = hn::Set(d, kTiny);
  const Vector u =
      unit(either(hn::Abs(normal.x) > hn::Abs(normal.z), {zero - normal.y, normal.x, zero},
                  {zero, zero - normal.z, normal.y}));
  const Vector v = cross(normal, u);
  // The inverted points are multiples of 2^-12 below 2^10, so that their differences are exact.
  const Lanes closest = hn::Set(d, 1e-6F), rounder = hn::Set(d, 0x1.8p11F);
  std::array<Flat, kScreenK> inverted;
  Flat left{zero, zero};
  Lanes largest = zero;
  for (std::size_t j = 0; j < offsets.count; ++j) {
    const Lanes pu = dot(offsets.to[j], u), pv = dot(offsets.to[j], v);
    const Lanes inverse = one / hn::Max(pu * pu + pv * pv, closest);
    const Flat q{pu * inverse + rounder - rounder, pv * inverse + rounder - rounder};
    const Lanes size = q.u * q.u + q.v * q.v;
    left = {hn::IfThenElse(size > largest, q.u, left.u),
            hn::IfThenElse(size > largest, q.v, left.v)};
    largest = hn::Max(largest, size);
    inverted[j] = q;
  }
  for (std::size_t j = offsets.count; j < kScreenK; ++j) inverted[j] = {zero, zero};
  Flat right = left;
  Lanes least = hn::Set(d, 1 / kTiny);
  auto closed = hn::FirstN(d, 0);
  for (int side = 0; side < kSidesEachWay; ++side) {
    // Each step starts out towards the origin, and swings outwards.
    const auto swing_left = [](const Flat& on, const Flat& to) HWY_ATTR {
      const auto takes = on.u * to.v < on.v * to.u;
      return Flat{hn::IfThenElse(takes, to.u, on.u), hn::IfThenElse(takes, to.v, on.v)};
    };
    const auto swing_right = [](const Flat& on, const Flat& to) HWY_ATTR {
      const auto takes = on.u * to.v > on.v * to.u;
      return Flat{hn::IfThenElse(takes, to.u, on.u), hn::IfThenElse(takes, to.v, on.v)};
    };
    Flat on_left{zero - left.u, zero - left.v}, on_right{zero - right.u, zero - right.v};
    // Each swing waits for the last, so the two halves of the neighbours swing side by side.
    Flat late_left = on_left, late_right = on_right;
    for (std::size_t j = 0; j < kScreenK / 2; ++j) {
      const Flat &q = inverted[j], &late = inverted[j + kScreenK / 2];
      on_left = swing_left(on_left, {q.u - left.u, q.v - left.v});
      on_right = swing_right(on_right, {q.u - right.u, q.v - right.v});
      late_left = swing_left(late_left, {late.u - left.u, late.v - left.v});
      late_right = swing_right(late_right, {late.u - right.u, late.v - right.v});
    }
    on_left = swing_left(on_left, late_left);
    on_right = swing_right(on_right, late_right);
    const Flat next_left{left.u + on_left.u, left.v + on_left.v};
    const Flat next_right{right.u + on_right.u, right.v + on_right.v};
    const Lanes to_left = (left.u * next_left.v - left.v * next_left.u) /
                          hn::Sqrt(on_left.u * on_left.u + on_left.v * on_left.v + tiny);
    const Lanes to_right = (right.v * next_right.u - right.u * next_right.v) /
                           hn::Sqrt(on_right.u * on_right.u + on_right.v * on_right.v + tiny);
    least = hn::IfThenElse(closed, least, hn::Min(least, hn::Min(to_left, to_right)));
    const auto meets = [](const Flat& a, const Flat& b)
                           HWY_ATTR { return hn::And(a.u == b.u, a.v == b.v); };
    closed = hn::Or(closed, hn::Or(meets(next_left, next_right), meets(next_left, right)));
    if (hn::AllTrue(d, closed)) break;
    left = next_left;
    right = next_right;
  }
  return least;
}

/// The offset to neighbour j, for the batch's points from `start` on.
HWY_INLINE Vector offsetTo(const ScoreBatch& batch, std::size_t start, std::size_t j) {
  const auto along = [&](std::size_t axis) HWY_ATTR {
    const float* own = batch.coordinates[axis] + batch.first + start;
    return hn::LoadU(Floats(), own + batch.steps[j]) - hn::LoadU(Floats(), own);
  };
  return {along(0), along(1), along(2)};
}

void planeKernel(const ScoreBatch& batch, const float* squared_knn_radius, BatchPlane* planes) {
  const Floats d;
  for (std::size_t start = 0; start < batch.count; start += hn::Lanes(d)) {
    const Lanes knn_radius = hn::Sqrt(hn::LoadU(d, squared_knn_radius + start));
    const Lanes scale = hn::Set(d, 1) / knn_radius;
    Offsets offsets;
    offsets.count = batch.k;
    // The point itself is one more, at offset zero.
    offsets.inside = hn::Set(d, static_cast<float>(batch.k + 1));
    for (std::size_t j = 0; j < batch.k; ++j)
      offsets.to[j] = scaled(offsetTo(batch, start, j), scale);
    const LanePlane plane = fitPlane(offsets);
    std::array<std::array<float, kPadding>, 6> out;
    const auto store = [&](Lanes variance, std::size_t row) HWY_ATTR {
      hn::StoreU(knn_radius * hn::Sqrt(hn::Max(variance, hn::Zero(d))), d, out[row].data());
    };
    hn::StoreU(plane.normal.x, d, out[0].data());
    hn::StoreU(plane.normal.y, d, out[1].data());
    hn::StoreU(plane.normal.z, d, out[2].data());
    store(plane.thickness, 3), store(plane.width, 4), store(plane.length, 5);
    for (std::size_t i = 0; i < std::min(hn::Lanes(d), batch.count - start); ++i) {
      planes[start + i] = {{out[0][i], out[1][i], out[2][i]}, out[3][i], out[4][i], out[5][i]};
    }
  }
}

void screenKernel(const ScoreBatch& batch, const float* squared_knn_radius, float* centred,
                  float* gap, Spread* spread) {
  // A point this many k-NN radii above its neighbours' plane may be a stray.
  constexpr float kRaised = 0.15F;
  constexpr float kInside = 0.9973F;
  // Repeated passes put many neighbours this near, in k-NN radii. In a random sampling, each of the
  // two counts is reached once in a thousand points.
  constexpr float kVeryClose = 0.1F, kManyVeryClose = 3, kClose = 0.25F, kManyClose = 6;
  const Floats d;
  const auto level = [&](Spread value) HWY_ATTR { return hn::Set(d, static_cast<float>(value)); };
  for (std::size_t start = 0; start < batch.count; start += hn::Lanes(d)) {
    const Lanes knn_radius = hn::Sqrt(hn::LoadU(d, squared_knn_radius + start));
    const Lanes scale = hn::Set(d, 1) / knn_radius;
    Offsets offsets;
    offsets.count = batch.k;
    offsets.inside = hn::Zero(d);
    Lanes very_close = hn::Zero(d), close = hn::Zero(d);
    for (std::size_t j = 0; j < batch.k; ++j) {
      offsets.to[j] = scaled(offsetTo(batch, start, j), scale);
      const Lanes squared = dot(offsets.to[j], offsets.to[j]), one = hn::Set(d, 1);
      const Lanes counts = hn::IfThenElseZero(squared < hn::Set(d, kInside), one);
      very_close += hn::IfThenElseZero(squared < hn::Set(d, square(kVeryClose)), one);
      close += hn::IfThenElseZero(squared < hn::Set(d, square(kClose)), one);
      offsets.to[j] = scaled(offsets.to[j], counts);
      offsets.inside += counts;
    }
    const LanePlane plane = fitPlane(offsets);
    const auto clumped =
        hn::Or(very_close >= hn::Set(d, kManyVeryClose), close >= hn::Set(d, kManyClose));
    const Lanes side = hn::IfThenElse(clumped, hn::Zero(d), nearestSide(offsets, plane.normal));
    Lanes shape = hn::IfThenElse(hn::Abs(dot(plane.centre, plane.normal)) > hn::Set(d, kRaised),
                                 level(Spread::raised), level(Spread::sheet));
    shape = hn::IfThenElse(plane.thickness > hn::Set(d, square(Plane::kFlat)) * plane.length,
                           level(Spread::volume), shape);
    shape = hn::IfThenElse(plane.width > hn::Set(d, square(Plane::kRound)) * plane.length, shape,
                           level(Spread::line));
    std::array<float, kPadding> gaps, shapes;
    hn::StoreU(hn::IfThenElse(side > hn::Set(d, 0.5F), knn_radius / (side + side), knn_radius), d,
               gaps.data());
    std::array<float, kPadding> offs;
    hn::StoreU(hn::Zero(d) - dot(plane.centre, plane.centre) * knn_radius * knn_radius, d,
               offs.data());
    hn::StoreU(shape, d, shapes.data());
    for (std::size_t lane = 0; lane < std::min(hn::Lanes(d), batch.count - start); ++lane) {
      centred[start + lane] = offs[lane];
      gap[start + lane] = gaps[lane];
      spread[start + lane] = static_cast<Spread>(static_cast<int>(shapes[lane]));
    }
  }
}

}  // namespace pcl::lodd::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pcl::lodd::detail {

HWY_EXPORT(screenKernel);
HWY_EXPORT(planeKernel);

void fitPlanes(const ScoreBatch& batch, const float* squared_knn_radius, BatchPlane* planes) {
  HWY_DYNAMIC_DISPATCH(planeKernel)(batch, squared_knn_radius, planes);
}

void screenBatch(const ScoreBatch& batch, const float* squared_knn_radius, float* centred,
                 float* gap, Spread* spread) {
  HWY_DYNAMIC_DISPATCH(screenKernel)(batch, squared_knn_radius, centred, gap, spread);
}

}  // namespace pcl::lodd::detail
#endif
