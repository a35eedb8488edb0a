#pragma once

#include <memory>
#include <new>
#include <utility>
#include <vector>

namespace pcl::lodd::detail {

/// Leaves new elements unset, so that their pages are first touched by the threads that fill them.
template <typename T>
struct UnsetAllocator : std::allocator<T> {
  template <typename U>
  struct rebind {
    using other = UnsetAllocator<U>;
  };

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
