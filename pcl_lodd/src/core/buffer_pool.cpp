#include "core/buffer_pool.h"

#include "core/buffer.h"
#include "os/memory.h"

namespace pcl::lodd::detail {
namespace {

// Below this size malloc reuses its own memory.
constexpr std::size_t kLargeBlock = 128U << 10U;
// An idle block serves a request of at least its size over this. Keys of eight bytes then give
// their memory to floats.
constexpr std::size_t kMostSlack = 2;

thread_local std::shared_ptr<BufferPool> current_pool;

}  // namespace

/// It stands in the cache line before the values.
struct alignas(64) BufferPool::Block {
  std::weak_ptr<BufferPool> pool;
  std::size_t bytes;
  Block* next = nullptr;

  static Block* make(std::size_t bytes) {
    void* memory =
        allocateAligned(sizeof(Block) + bytes, bytes < kHugePage ? alignof(Block) : kHugePage);
    if (memory == nullptr) throw std::bad_alloc();
    adviseHuge(static_cast<char*>(memory), sizeof(Block) + bytes);
    return new (memory) Block{current_pool, bytes};
  }

  /// Returns the next.
  static Block* destroy(Block* block) {
    Block* next = block->next;
    block->~Block();
    freeAligned(block);
    return next;
  }
};

BufferPool::Use::Use(std::shared_ptr<BufferPool>& pool) {
  if (!pool) pool = std::make_shared<BufferPool>();
  outer_ = std::exchange(current_pool, pool);
}

BufferPool::Use::~Use() { current_pool = std::move(outer_); }

BufferPool::~BufferPool() {
  while (idle_ != nullptr) idle_ = Block::destroy(idle_);
}

/// The smallest idle block that serves. If there is none, it frees as much as the new one will
/// take.
BufferPool::Block* BufferPool::take(std::size_t bytes) {
  const std::lock_guard lock(mutex_);
  Block** best = nullptr;
  for (Block** link = &idle_; *link != nullptr; link = &(*link)->next) {
    const std::size_t size = (*link)->bytes;
    if (size < bytes || size > kMostSlack * bytes) continue;
    if (best == nullptr || size < (*best)->bytes) best = link;
  }
  if (best != nullptr) return std::exchange(*best, (*best)->next);
  for (std::size_t freed = 0; idle_ != nullptr && freed < bytes; idle_ = Block::destroy(idle_)) {
    freed += idle_->bytes;
  }
  return nullptr;
}

void* allocateBlock(std::size_t bytes) {
  if (bytes < kLargeBlock) return ::operator new(bytes);
  BufferPool::Block* idle = current_pool ? current_pool->take(bytes) : nullptr;
  return (idle != nullptr ? idle : BufferPool::Block::make(bytes)) + 1;
}

void freeBlock(void* block, std::size_t bytes) noexcept {
  if (bytes < kLargeBlock) return ::operator delete(block);
  BufferPool::Block* freed = static_cast<BufferPool::Block*>(block) - 1;
  if (const std::shared_ptr<BufferPool> pool = freed->pool.lock()) {
    const std::lock_guard lock(pool->mutex_);
    freed->next = std::exchange(pool->idle_, freed);
  } else {
    BufferPool::Block::destroy(freed);
  }
}

}  // namespace pcl::lodd::detail
