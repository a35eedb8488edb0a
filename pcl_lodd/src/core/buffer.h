#pragma once

#include <cstddef>
#include <memory>
#include <new>
#include <utility>
#include <vector>

namespace pcl::lodd::detail {

/// Large blocks lie on huge pages, and come from the BufferPool that this thread uses, if any.
void* allocateBlock(std::size_t bytes);
void freeBlock(void* block, std::size_t bytes) noexcept;

/// Leaves new elements unset, so that their pages are first touched by the threads that fill them.
template <typename T>
struct UnsetAllocator : std::allocator<T> {
  static_assert(alignof(T) <= alignof(std::max_align_t));

  template <typename U>
  struct rebind {
    using other = UnsetAllocator<U>;
  };

  T* allocate(std::size_t count) { return static_cast<T*>(allocateBlock(count * sizeof(T))); }
  void deallocate(T* values, std::size_t count) noexcept { freeBlock(values, count * sizeof(T)); }

  template <typename U, typename... Args>
  void construct(U* at, Args&&... args) {
    if constexpr (sizeof...(Args) == 0) {
      ::new (static_cast<void*>(at)) U;
    } else {
      ::new (static_cast<void*>(at)) U(std::forward<Args>(args)...);
    }
  }
};

template <typename T>
using Buffer = std::vector<T, UnsetAllocator<T>>;

/// The widest vector in use holds 16 floats. Arrays that kernels read are longer by this much.
constexpr std::size_t kPadding = 16;

}  // namespace pcl::lodd::detail
