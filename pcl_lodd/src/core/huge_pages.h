#pragma once

#include <sys/mman.h>

#include <cstdint>

#include "core/buffer.h"

namespace pcl::lodd::detail {

/// Asks for huge pages under fresh memory that grows with the cloud. In a large cloud, faulting
/// such memory in and finding its pages again is a good share of the time.
template <typename T>
void adviseHuge([[maybe_unused]] T* values, [[maybe_unused]] std::size_t count) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kHugePage = 2U << 20U;
  const std::size_t bytes = count * sizeof(T);
  const std::size_t skip = -reinterpret_cast<std::uintptr_t>(values) % kHugePage;
  if (bytes >= 4 * kHugePage) {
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

/// One unset value for each point.
template <typename T>
Buffer<T> pointBuffer(std::size_t count) {
  Buffer<T> buffer;
  reserveHuge(buffer, count);
  buffer.resize(count);
  return buffer;
}

/// The same value for each point.
template <typename T>
std::vector<T> pointVector(std::size_t count, const T& value) {
  std::vector<T> values;
  reserveHuge(values, count);
  values.assign(count, value);
  return values;
}

}  // namespace pcl::lodd::detail
