#include "os/memory.h"

#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>

namespace pcl::lodd::detail {

void adviseHugeBytes([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  const std::size_t skip = -reinterpret_cast<std::uintptr_t>(memory) % kHugePage;
  if (bytes >= skip + kHugePage) {
    madvise(static_cast<char*>(memory) + skip, (bytes - skip) / kHugePage * kHugePage,
            MADV_HUGEPAGE);
  }
#endif
}

void* allocateAligned(std::size_t bytes, std::size_t alignment) {
  void* memory = nullptr;
  return posix_memalign(&memory, alignment, bytes) == 0 ? memory : nullptr;
}

void freeAligned(void* memory) { std::free(memory); }

}  // namespace pcl::lodd::detail
