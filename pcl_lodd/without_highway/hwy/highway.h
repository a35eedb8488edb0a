// Stands in for Highway where it is not installed. It has the operations that the kernels use, on
// the compiler's own vectors of four lanes, which become SSE2 or NEON.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>

#define HWY_NAMESPACE four_lanes
#define HWY_BEFORE_NAMESPACE() static_assert(true)
#define HWY_AFTER_NAMESPACE() static_assert(true)
#define HWY_ONCE 1
#define HWY_EXPORT(kernel) static_assert(true)
#define HWY_DYNAMIC_DISPATCH(kernel) four_lanes::kernel
#define HWY_INLINE inline __attribute__((always_inline))
#define HWY_ATTR
#define HWY_LIKELY(condition) __builtin_expect(condition, 1)

namespace hwy::four_lanes {

constexpr std::size_t kLanes = 4;

template <typename T>
struct Tag {
  using Lane = T;
  using Vector [[gnu::vector_size(kLanes * sizeof(T))]] = T;
};

template <typename T, std::size_t>
using CappedTag = Tag<T>;
template <typename>
using RebindToSigned = Tag<std::int32_t>;
template <typename>
using RebindToUnsigned = Tag<std::uint32_t>;
template <typename D>
using Vec = typename D::Vector;

/// What a comparison gives: -1 in the lanes where it holds, and 0 in the others.
using Truths = Vec<Tag<std::int32_t>>;
template <typename>
using Mask = Truths;

template <typename D>
constexpr std::size_t Lanes(D /*tag*/) {
  return kLanes;
}

template <typename D>
Vec<D> Set(D /*tag*/, typename D::Lane value) {
  return Vec<D>{value, value, value, value};
}

template <typename D>
Vec<D> Zero(D /*tag*/) {
  return Vec<D>{};
}

template <typename D>
Vec<D> Iota(D tag, typename D::Lane first) {
  return Set(tag, first) + Vec<D>{0, 1, 2, 3};
}

template <typename D>
Vec<D> LoadU(D /*tag*/, const typename D::Lane* from) {
  Vec<D> values;
  std::memcpy(&values, from, sizeof values);
  return values;
}

template <typename D>
void StoreU(Vec<D> values, D /*tag*/, typename D::Lane* to) {
  std::memcpy(to, &values, sizeof values);
}

template <typename D, typename V>
Vec<D> BitCast(D /*tag*/, V values) {
  return reinterpret_cast<Vec<D>>(values);
}

inline Truths And(Truths a, Truths b) { return a & b; }
inline Truths Or(Truths a, Truths b) { return a | b; }

template <typename D>
Truths FirstN(D /*tag*/, std::size_t count) {
  return Truths{0, 1, 2, 3} < static_cast<std::int32_t>(std::min(count, kLanes));
}

template <typename D>
Truths RebindMask(D /*tag*/, Truths mask) {
  return mask;
}

template <typename D>
Vec<D> VecFromMask(D tag, Truths mask) {
  return BitCast(tag, mask);
}

template <typename D>
std::size_t CountTrue(D /*tag*/, Truths mask) {
  return -(mask[0] + mask[1] + mask[2] + mask[3]);
}

template <typename D>
bool AllTrue(D tag, Truths mask) {
  return CountTrue(tag, mask) == kLanes;
}

template <typename D>
bool AllFalse(D tag, Truths mask) {
  return CountTrue(tag, mask) == 0;
}

template <typename D>
Truths LoadMaskBits(D /*tag*/, const std::uint8_t* bits) {
  return (Truths{1, 2, 4, 8} & *bits) != 0;
}

using Integers = Vec<Tag<std::int32_t>>;

inline Integers IfThenElseZero(Truths mask, Integers yes) { return mask & yes; }
inline Integers Min(Integers a, Integers b) { return a < b ? a : b; }
inline Integers Max(Integers a, Integers b) { return a > b ? a : b; }

using Reals = Vec<Tag<float>>;

inline Reals IfThenElse(Truths mask, Reals yes, Reals no) { return mask ? yes : no; }
inline Reals IfThenElseZero(Truths mask, Reals yes) { return mask ? yes : Reals{}; }
inline Reals Min(Reals a, Reals b) { return a < b ? a : b; }
inline Reals Max(Reals a, Reals b) { return a > b ? a : b; }
inline Reals MulAdd(Reals a, Reals b, Reals c) { return a * b + c; }
inline float GetLane(Reals a) { return a[0]; }

inline Reals Abs(Reals a) {
  return Reals{std::abs(a[0]), std::abs(a[1]), std::abs(a[2]), std::abs(a[3])};
}

inline Reals Sqrt(Reals a) {
  return Reals{std::sqrt(a[0]), std::sqrt(a[1]), std::sqrt(a[2]), std::sqrt(a[3])};
}

inline Reals MinOfLanes(Tag<float> tag, Reals a) {
  return Set(tag, std::min({a[0], a[1], a[2], a[3]}));
}

inline Reals MaxOfLanes(Tag<float> tag, Reals a) {
  return Set(tag, std::max({a[0], a[1], a[2], a[3]}));
}

inline Reals Compress(Reals values, Truths keep) {
  Reals packed = values;
  for (std::size_t lane = 0, count = 0; lane < kLanes; count += keep[lane++] & 1) {
    packed[count] = values[lane];
  }
  return packed;
}

}  // namespace hwy::four_lanes
