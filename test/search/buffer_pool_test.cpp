#include "core/buffer_pool.h"

#include <gtest/gtest.h>

#include "core/buffer.h"

namespace pcl::lodd::test {
namespace {

constexpr std::size_t kMillion = 1000000;

TEST(BufferPool, GivesAFreedBufferToTheNextOfItsSize) {
  std::shared_ptr<detail::BufferPool> pool;
  const detail::BufferPool::Use use(pool);
  const float* first = nullptr;
  {
    const detail::Buffer<float> buffer(kMillion);
    first = buffer.data();
  }
  const detail::Buffer<float> second(kMillion * 3 / 4), third(kMillion * 3 / 4);
  EXPECT_EQ(second.data(), first);
  EXPECT_NE(third.data(), first);
}

TEST(BufferPool, MayBeGoneBeforeItsBuffers) {
  std::shared_ptr<detail::BufferPool> pool;
  detail::Buffer<int> buffer;
  {
    const detail::BufferPool::Use use(pool);
    buffer.assign(kMillion, 7);
  }
  const std::weak_ptr<detail::BufferPool> watched = pool;
  pool.reset();
  EXPECT_TRUE(watched.expired());
  EXPECT_EQ(buffer.back(), 7);
}

}  // namespace
}  // namespace pcl::lodd::test
