#pragma once

#include <cstddef>
#include <memory>
#include <mutex>

namespace pcl::lodd::detail {

/// Keeps the large Buffers of one call for the next, which then needs no fresh pages from the
/// system. It never holds more memory than the largest call has needed at one time.
class BufferPool {
 public:
  /// Has this thread take its large Buffers from a pool while it lives. They return there when they
  /// are freed, on any thread, unless the pool is gone by then.
  class Use {
   public:
    /// Makes the pool if `pool` is null.
    explicit Use(std::shared_ptr<BufferPool>& pool);
    ~Use();
    Use(const Use&) = delete;
    Use& operator=(const Use&) = delete;

   private:
    std::shared_ptr<BufferPool> outer_;
  };

  BufferPool() = default;
  ~BufferPool();
  BufferPool(const BufferPool&) = delete;
  BufferPool& operator=(const BufferPool&) = delete;

 private:
  friend void* allocateBlock(std::size_t);
  friend void freeBlock(void*, std::size_t) noexcept;
  struct Block;

  Block* take(std::size_t bytes);

  std::mutex mutex_;
  /// The idle blocks, as a linked list.
  Block* idle_ = nullptr;
};

}  // namespace pcl::lodd::detail
