#include "resample/poisson_disc.h"

#include <gtest/gtest.h>

#include "core/parallel.h"
#include "support/shapes.h"

namespace pcl::lodd::test {
namespace {

using detail::PointId;

/// Enough points on a sphere to be shared among threads.
class PoissonDisc : public ::testing::Test {
 protected:
  float squaredDistance(PointId id, const Eigen::Vector3f& place) const {
    const Eigen::Vector3f offset = tree.position(id) - place;
    return offset.x() * offset.x() + offset.y() * offset.y() + offset.z() * offset.z();
  }
  float local(double length) const { return static_cast<float>(length * points.scale()); }

  Random random{1};
  const Matrix<double> rows = matrixOf(sphere(6000, random));
  const detail::Points points{MatrixRef<double>(rows)};
  const detail::PointTree tree{points};
};

TEST_F(PoissonDisc, TheSampleIsTheGreedyChoiceOnAnyNumberOfThreads) {
  constexpr float kScale = 2;
  detail::Buffer<float> radius, priority;
  std::vector<PointId> candidates;
  for (PointId id = 0; id < tree.size(); ++id) {
    radius.push_back(local(random.uniform(0.02, 0.08)));
    // Many are equal, and then the lower point goes first.
    priority.push_back(static_cast<float>(random.below(50)));
    if (id % 5 != 0) candidates.push_back(id);
  }
  std::vector<PointId> order = candidates, greedy;
  std::stable_sort(order.begin(), order.end(),
                   [&](PointId a, PointId b) { return priority[a] > priority[b]; });
  for (const PointId id : order) {
    const auto too_near = [&](PointId kept) {
      const float limit = kScale * std::min(radius[id], radius[kept]);
      return squaredDistance(id, tree.position(kept)) <= limit * limit;
    };
    if (std::none_of(greedy.begin(), greedy.end(), too_near)) greedy.push_back(id);
  }
  std::sort(greedy.begin(), greedy.end());
  ASSERT_LT(greedy.size(), candidates.size() / 2);
  for (const int threads : {1, 4}) {
    const detail::Job job(threads);
    EXPECT_EQ(detail::poissonDiscSample(tree, candidates, radius, kScale, priority), greedy);
  }
  EXPECT_TRUE(detail::poissonDiscSample(tree, {}, radius, kScale, priority).empty());
}

TEST_F(PoissonDisc, APointGoesToTheNearestClaimThatCoversItAndOfEqualOnesToTheFirst) {
  std::vector<detail::Claim> claims(800);
  for (detail::Claim& claim : claims) {
    claim = {tree.position(random.below(tree.size())), local(random.uniform(0.02, 0.15))};
  }
  claims.back() = claims.front();
  std::vector<std::uint32_t> expected(tree.size(), detail::kUnclaimed);
  for (PointId id = 0; id < tree.size(); ++id) {
    float least = INFINITY;
    for (std::uint32_t i = 0; i < claims.size(); ++i) {
      const float squared = squaredDistance(id, claims[i].centre);
      if (squared > claims[i].radius * claims[i].radius || squared >= least) continue;
      least = squared;
      expected[id] = i;
    }
  }
  ASSERT_GT(std::count(expected.begin(), expected.end(), detail::kUnclaimed), 100);
  for (const int threads : {1, 4}) {
    const detail::Job job(threads);
    const detail::Buffer<std::uint32_t> nearest = detail::nearestClaims(tree, claims);
    EXPECT_EQ(std::vector(nearest.begin(), nearest.end()), expected);
  }
}

}  // namespace
}  // namespace pcl::lodd::test
