// Runs all that threads share without a lock. ./dev tsan runs this folder under ThreadSanitizer.
#include <gtest/gtest.h>
#include <pcl/lodd/detect.h>

#include <thread>

#include "core/buffer.h"
#include "core/buffer_pool.h"
#include "support/scans.h"

namespace pcl::lodd::test {
namespace {

void expectSameOnFourThreads(const Points3& points, View view, int holes) {
  const Matrix<double> rows = matrixOf(points);
  Options options;
  options.view = view;
  options.threads = 1;
  const Result alone = detect(rows, options);
  options.threads = 4;
  const Result shared = detect(rows, options);
  EXPECT_EQ(std::count_if(alone.loops.begin(), alone.loops.end(),
                          [](const Loop& loop) { return loop.kind == LoopKind::hole; }),
            holes);
  EXPECT_EQ(shared.scores, alone.scores);
  EXPECT_EQ(shared.classes, alone.classes);
  EXPECT_EQ(shared.loop_ids, alone.loop_ids);
}

TEST(Threads, ResampleAndMeshANoisySurfaceAsOneThreadDoes) {
  Random random(1);
  // Noise of 1.5 spacings, so that the surface is resampled.
  expectSameOnFourThreads(shaken(plate(40000, 1, waves), 0.0075, random), View::surface, 3);
}

TEST(Threads, ShareTheJumpsBetweenALidarsRays) {
  Random random(1);
  std::vector<double> elevations;
  for (int elevation = -18; elevation <= 18; ++elevation) elevations.push_back(elevation);
  // The board has four holes, and its shadow is one in the wall behind.
  expectSameOnFourThreads(spunBoardRoom(elevations, random), View::sensor, 5);
}

TEST(Threads, NeverGetTheSameBufferFromOnePool) {
  std::shared_ptr<detail::BufferPool> pool;
  const detail::BufferPool::Use first(pool);
  std::vector<std::thread> threads(4);
  for (std::size_t own = 0; own < threads.size(); ++own) {
    threads[own] = std::thread([pool, own]() mutable {
      const detail::BufferPool::Use use(pool);
      for (int round = 0; round < 10; ++round) {
        const detail::Buffer<std::size_t> buffer(500000, own);
        std::this_thread::yield();
        EXPECT_EQ(std::count(buffer.begin(), buffer.end(), own), 500000);
      }
    });
  }
  for (std::thread& thread : threads) thread.join();
}

}  // namespace
}  // namespace pcl::lodd::test
