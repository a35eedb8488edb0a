#include "os/memory.h"

#include <malloc.h>

namespace pcl::lodd::detail {

/// Windows gives large pages only to a process with a privilege.
void adviseHugeBytes(void* /*memory*/, std::size_t /*bytes*/) {}

void* allocateAligned(std::size_t bytes, std::size_t alignment) {
  return _aligned_malloc(bytes, alignment);
}

void freeAligned(void* memory) { _aligned_free(memory); }

}  // namespace pcl::lodd::detail
