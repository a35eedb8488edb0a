// Included once for each SIMD target, as Highway's per-target headers are.
#if defined(PCL_LODD_PACKER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef PCL_LODD_PACKER_INL_H
#undef PCL_LODD_PACKER_INL_H
#else
#define PCL_LODD_PACKER_INL_H
#endif

#include <hwy/highway.h>

#include <array>
#include <cstdint>

#include "core/buffer.h"

HWY_BEFORE_NAMESPACE();
namespace pcl::lodd::detail::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::CappedTag<float, kPadding>;

#if HWY_ARCH_X86 && HWY_TARGET > HWY_AVX3 && HWY_TARGET <= HWY_SSSE3
/// For each mask of eight bits, the numbers of its set lanes.
alignas(32) inline constexpr auto kSetLanes = [] {
  std::array<std::array<std::int32_t, 8>, 256> table{};
  for (unsigned mask = 0; mask < table.size(); ++mask) {
    std::size_t count = 0;
    for (int lane = 0; lane < 8; ++lane) {
      if ((mask >> lane & 1U) != 0) table[mask][count++] = lane;
    }
  }
  return table;
}();

/// Moves the lanes that a mask keeps to the front. Highway 1.0's Compress rebuilds its table on the
/// stack in every call when GCC compiles it, which made the whole search three times slower.
class Packer {
 public:
  HWY_INLINE explicit Packer(hn::Mask<Floats> keep) {
    std::array<std::uint8_t, 8> bits;
    hn::StoreMaskBits(Floats(), keep, bits.data());
    bits_ = bits[0];
  }
  /// Keeps the lanes of the lowest bits that are set.
  HWY_INLINE static Packer ofBits(std::uint32_t bits) {
    return Packer(std::size_t{bits & ((1U << hn::Lanes(Floats())) - 1)});
  }
  HWY_INLINE std::size_t count() const { return hwy::PopCount(bits_); }
  HWY_INLINE hn::Vec<Floats> operator()(hn::Vec<Floats> values) const {
    return hn::TableLookupLanes(values, hn::SetTableIndices(Floats(), kSetLanes[bits_].data()));
  }

 private:
  HWY_INLINE explicit Packer(std::size_t bits) : bits_(bits) {}

  std::size_t bits_;
};
#else
class Packer {
 public:
  HWY_INLINE explicit Packer(hn::Mask<Floats> keep) : keep_(keep) {}
  HWY_INLINE static Packer ofBits(std::uint32_t bits) {
    const std::uint64_t word = bits;
    return Packer(hn::LoadMaskBits(Floats(), reinterpret_cast<const std::uint8_t*>(&word)));
  }
  HWY_INLINE std::size_t count() const { return hn::CountTrue(Floats(), keep_); }
  HWY_INLINE hn::Vec<Floats> operator()(hn::Vec<Floats> values) const {
    return hn::Compress(values, keep_);
  }

 private:
  hn::Mask<Floats> keep_;
};
#endif

template <typename Ids>
HWY_INLINE void storePacked(const Packer& pack, Ids ids, std::uint32_t* to) {
  const hn::RebindToUnsigned<Floats> du;
  hn::StoreU(hn::BitCast(du, pack(hn::BitCast(Floats(), ids))), du, to);
}

}  // namespace pcl::lodd::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
