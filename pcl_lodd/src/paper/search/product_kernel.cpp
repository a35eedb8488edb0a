// OpenBLAS would write every product to memory, and start threads and reserve hundreds of
// megabytes in every process that links it. This kernel filters the products in registers.
#include "paper/search/product_kernel.h"

#include <array>

#include "core/buffer.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "paper/search/product_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace pcl::lodd::detail::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::CappedTag<float, kPadding>;
using Vector = hn::Vec<Floats>;

HWY_INLINE void accumulate(float query, Vector left, Vector right, Vector& left_sum,
                           Vector& right_sum) {
  const Vector all = hn::Set(Floats(), query);
  left_sum = hn::MulAdd(all, left, left_sum);
  right_sum = hn::MulAdd(all, right, right_sum);
}

HWY_INLINE void report(Vector left, Vector right, float floor, std::uint32_t query,
                       std::size_t first, ProductHit*& hits) {
  const Floats d;
  if (HWY_LIKELY(hn::AllFalse(d, hn::Max(left, right) >= hn::Set(d, floor)))) return;
  std::array<float, kPanelWidth> values;
  hn::StoreU(left, d, values.data());
  hn::StoreU(right, d, values.data() + hn::Lanes(d));
  for (std::size_t lane = 0; lane < 2 * hn::Lanes(d); ++lane) {
    *hits = {query, static_cast<std::uint32_t>(first + lane), values[lane]};
    hits += values[lane] >= floor ? 1 : 0;
  }
}

std::size_t closePairsKernel(const float* queries, const float* floors, const float* panels,
                             std::size_t panel_count, std::size_t dimensions, ProductHit* hits) {
  const Floats d;
  const std::size_t lanes = hn::Lanes(d);
  ProductHit* next = hits;
  for (std::size_t first = 0; first < panel_count * kPanelWidth; first += 2 * lanes) {
    const float* column =
        panels + first / kPanelWidth * (dimensions + 1) * kPanelWidth + first % kPanelWidth;
    Vector a0 = hn::LoadU(d, column + dimensions * kPanelWidth);
    Vector b0 = hn::LoadU(d, column + dimensions * kPanelWidth + lanes);
    Vector a1 = a0, a2 = a0, a3 = a0, a4 = a0, a5 = a0;
    Vector b1 = b0, b2 = b0, b3 = b0, b4 = b0, b5 = b0;
    for (const float *q = queries, *end = q + dimensions * kKernelQueries; q < end;
         q += kKernelQueries, column += kPanelWidth) {
      const Vector left = hn::LoadU(d, column);
      const Vector right = hn::LoadU(d, column + lanes);
      accumulate(q[0], left, right, a0, b0);
      accumulate(q[1], left, right, a1, b1);
      accumulate(q[2], left, right, a2, b2);
      accumulate(q[3], left, right, a3, b3);
      accumulate(q[4], left, right, a4, b4);
      accumulate(q[5], left, right, a5, b5);
    }
    report(a0, b0, floors[0], 0, first, next);
    report(a1, b1, floors[1], 1, first, next);
    report(a2, b2, floors[2], 2, first, next);
    report(a3, b3, floors[3], 3, first, next);
    report(a4, b4, floors[4], 4, first, next);
    report(a5, b5, floors[5], 5, first, next);
  }
  return next - hits;
}

}  // namespace pcl::lodd::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pcl::lodd::detail {

HWY_EXPORT(closePairsKernel);

std::size_t closePairs(const float* queries, const float* floors, const float* panels,
                       std::size_t panel_count, std::size_t dimensions, ProductHit* hits) {
  return HWY_DYNAMIC_DISPATCH(closePairsKernel)(queries, floors, panels, panel_count, dimensions,
                                                hits);
}

}  // namespace pcl::lodd::detail
#endif
