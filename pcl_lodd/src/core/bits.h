#pragma once

#include <cstdint>

#ifdef _MSC_VER
#include <intrin.h>
#endif

namespace pcl::lodd::detail {

/// C++20's std::countl_zero, for a value other than 0.
inline int leadingZeros(std::uint64_t value) {
#ifdef _MSC_VER
  unsigned long bit = 0;
  _BitScanReverse64(&bit, value);
  return 63 - static_cast<int>(bit);
#else
  return __builtin_clzll(value);
#endif
}

/// C++20's std::countr_zero, for a value other than 0.
inline int trailingZeros(std::uint32_t value) {
#ifdef _MSC_VER
  unsigned long bit = 0;
  _BitScanForward(&bit, value);
  return static_cast<int>(bit);
#else
  return __builtin_ctz(value);
#endif
}

}  // namespace pcl::lodd::detail
