#include "score/direction_kernel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "score/direction_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace pcl::lodd::detail::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

/// Scores the points of one vector, from the batch's point `start` on.
HWY_INLINE void scoreLanes(const ScoreBatch& batch, std::size_t start, const LoddFormula& formula,
                           float* scores) {
  const hn::CappedTag<float, kPadding> d;
  const std::size_t lanes = std::min(hn::Lanes(d), batch.count - start);
  const auto& [xs, ys, zs] = batch.coordinates;
  const std::size_t at = batch.first + start;
  const auto px = hn::LoadU(d, xs + at);
  const auto py = hn::LoadU(d, ys + at);
  const auto pz = hn::LoadU(d, zs + at);
  const auto zero = hn::Zero(d);
  const auto one = hn::Set(d, 1.0F);
  auto n = zero, x = zero, y = zero, z = zero;
  auto xx = zero, yy = zero, zz = zero, xy = zero, xz = zero, yz = zero;
  for (std::size_t j = 0; j < batch.k; ++j) {
    auto dx = hn::LoadU(d, xs + at + batch.steps[j]) - px;
    auto dy = hn::LoadU(d, ys + at + batch.steps[j]) - py;
    auto dz = hn::LoadU(d, zs + at + batch.steps[j]) - pz;
    const auto squared = dx * dx + dy * dy + dz * dz;
    const auto counts = squared > zero;
    const auto inverse = one / hn::Sqrt(hn::IfThenElse(counts, squared, one));
    dx = hn::IfThenElseZero(counts, dx * inverse);
    dy = hn::IfThenElseZero(counts, dy * inverse);
    dz = hn::IfThenElseZero(counts, dz * inverse);
    n += hn::IfThenElseZero(counts, one);
    x += dx;
    y += dy;
    z += dz;
    xx += dx * dx;
    yy += dy * dy;
    zz += dz * dz;
    xy += dx * dy;
    xz += dx * dz;
    yz += dy * dz;
  }
  const auto share = one / hn::Max(n, one);
  x *= share;
  y *= share;
  z *= share;
  xx = xx * share - x * x;
  yy = yy * share - y * y;
  zz = zz * share - z * z;
  xy = xy * share - x * y;
  xz = xz * share - x * z;
  yz = yz * share - y * z;
  const auto off_diagonal = xy * xy + xz * xz + yz * yz;
  std::array<float, kPadding> traces;
  std::array<float, kPadding> squares;
  hn::StoreU(xx + yy + zz, d, traces.data());
  hn::StoreU(xx * xx + yy * yy + zz * zz + off_diagonal + off_diagonal, d, squares.data());
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    scores[start + lane] = formula(traces[lane], squares[lane]);
  }
}

void scoreBatchKernel(const ScoreBatch& batch, const LoddFormula& formula, float* scores) {
  const std::size_t lanes = hn::Lanes(hn::CappedTag<float, kPadding>());
  for (std::size_t start = 0; start < batch.count; start += lanes) {
    scoreLanes(batch, start, formula, scores);
  }
}

}  // namespace pcl::lodd::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pcl::lodd::detail {

HWY_EXPORT(scoreBatchKernel);

void scoreBatch(const ScoreBatch& batch, const LoddFormula& formula, float* scores) {
  HWY_DYNAMIC_DISPATCH(scoreBatchKernel)(batch, formula, scores);
}

}  // namespace pcl::lodd::detail
#endif
