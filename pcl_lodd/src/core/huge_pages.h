#pragma once

#include <sys/mman.h>

#include <cstdint>

#include "core/buffer.h"

namespace pcl::lodd::detail {

/// A buffer of one value for each point. In a large cloud, faulting such buffers in and finding
/// their pages again is a good share of the time, so it asks for huge pages.
template <typename T>
Buffer<T> pointBuffer(std::size_t count) {
  Buffer<T> buffer(count);
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kHugePage = 2U << 20U;
  const std::size_t skip = -reinterpret_cast<std::uintptr_t>(buffer.data()) % kHugePage;
  if (count * sizeof(T) >= 8 * kHugePage) {
    madvise(reinterpret_cast<char*>(buffer.data()) + skip,
            (count * sizeof(T) - skip) / kHugePage * kHugePage, MADV_HUGEPAGE);
  }
#endif
  return buffer;
}

}  // namespace pcl::lodd::detail
