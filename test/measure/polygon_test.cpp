#include <gtest/gtest.h>

#include <Eigen/Geometry>

#include "geometry/interior.h"
#include "measure/primitive/initial_guess.h"
#include "support/shapes.h"

namespace pcl::lodd::test {
namespace {

/// A star with spikes of random lengths, turned and stretched at random.
detail::Polygon spikyStar(std::size_t vertices, Random& random) {
  const Eigen::Rotation2Dd turn(random.uniform(0, M_PI));
  const double stretch = random.uniform(1, 5);
  detail::Polygon star;
  for (std::size_t i = 0; i < vertices; ++i) {
    const double angle = 2 * M_PI * static_cast<double>(i) / static_cast<double>(vertices);
    star.push_back(turn * Eigen::Vector2d(stretch * std::cos(angle), std::sin(angle)) *
                   random.uniform(0.5, 1));
  }
  return star;
}

TEST(Polygon, SlabsGiveWhatTheEvenOddRuleGives) {
  Random random(1);
  for (const std::size_t vertices : {3, 40, 500, 501, 502}) {
    const detail::Polygon star = spikyStar(vertices, random);
    const detail::Interior interior(star);
    for (int i = 0; i < 2000; ++i) {
      const Eigen::Vector2d point = 2 * random.normal3().head<2>();
      ASSERT_EQ(interior.contains(point), detail::contains(star, point));
    }
  }
}

TEST(Polygon, NoTurnedRectangleAroundItIsSmallerThanTheSmallest) {
  Random random(2);
  for (const std::size_t vertices : {3, 4, 9, 200}) {
    const detail::Polygon star = spikyStar(vertices, random);
    double least = INFINITY;
    for (int step = 0; step < 2000; ++step) {
      const Eigen::Matrix2d turn = Eigen::Rotation2Dd(step * M_PI / 4000).matrix();
      Eigen::AlignedBox2d box;
      for (const Eigen::Vector2d& vertex : star) box.extend(turn * vertex);
      least = std::min(least, box.volume());
    }
    const detail::Primitive found = detail::smallestRectangle(star);
    EXPECT_LE(found.length * found.width, least * (1 + 1e-9));
    EXPECT_GT(found.length * found.width, least * 0.99);
  }
}

}  // namespace
}  // namespace pcl::lodd::test
