#pragma once

#include <sys/mman.h>

#include <cstdint>

#include "core/buffer.h"

namespace pcl::lodd::detail {

constexpr std::size_t kHugePage = 2U << 20U;

/// Asks for huge pages under fresh memory that grows with the cloud. In a large cloud, faulting
/// such memory in and finding its pages again is a good share of the time.
template <typename T>
void adviseHuge([[maybe_unused]] T* values, [[maybe_unused]] std::size_t count) {
#ifdef MADV_HUGEPAGE
  const std::size_t bytes = count * sizeof(T);
  const std::size_t skip = -reinterpret_cast<std::uintptr_t>(values) % kHugePage;
  if (bytes >= skip + kHugePage) {
    madvise(reinterpret_cast<char*>(values) + skip, (bytes - skip) / kHugePage * kHugePage,
            MADV_HUGEPAGE);
  }
#endif
}

template <typename Vector>
void reserveHuge(Vector& values, std::size_t count) {
  values.reserve(count);
  adviseHuge(values.data(), count);
}

/// One value for each point.
template <typename T>
std::vector<T> pointVector(std::size_t count, const T& value) {
  std::vector<T> values;
  reserveHuge(values, count);
  values.assign(count, value);
  return values;
}

}  // namespace pcl::lodd::detail
