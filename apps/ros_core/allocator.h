#pragma once

#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace pcl::lodd::app {

/// glibc gives a frame's large buffers back to the kernel, and the next frame then pays a page
/// fault for every 4 KiB. This keeps them. It affects the whole process, so only main() calls it.
inline void keepFreedBuffers() {
#ifdef __GLIBC__
  constexpr int kLargestKeptBuffer = 32 << 20;  // The most that glibc allows.
  mallopt(M_MMAP_THRESHOLD, kLargestKeptBuffer);
  // A frame has about this many large buffers at once, between messages and detection.
  constexpr int kKeptBuffers = 8;
  mallopt(M_TRIM_THRESHOLD, kKeptBuffers * kLargestKeptBuffer);
#endif
}

}  // namespace pcl::lodd::app
