#include "geometry/outline.h"

#include <gtest/gtest.h>

#include "support/shapes.h"

namespace pcl::lodd::test {
namespace {

using detail::Polygon;

/// Whether two sides that share no corner have a point in common, or two corners coincide.
bool touchesItself(const Polygon& polygon) {
  const std::size_t count = polygon.size();
  for (std::size_t i = 0; i < count; ++i) {
    const Eigen::Vector2d &a = polygon[i], &b = polygon[(i + 1) % count];
    for (std::size_t j = i + 2; j < i + count; ++j) {
      const Eigen::Vector2d &c = polygon[j % count], &d = polygon[(j + 1) % count];
      if ((c - a).norm() + (b - c).norm() < (b - a).norm() + 1e-12) return true;
      if (j + 1 < i + count && detail::crosses(a, b, c, d)) return true;
    }
  }
  return false;
}

TEST(Outline, IsSimpleHoweverTangledTheLoopIs) {
  Random random(1);
  int outlined = 0;
  for (int trial = 0; trial < 300; ++trial) {
    // A walk on a lattice crosses itself, touches itself and retraces its steps.
    Polygon walk = {{0, 0}};
    while (walk.size() < 200) {
      const double step = random.below(2) == 0 ? 1 : -1;
      walk.emplace_back(walk.back() + step * Eigen::Vector2d::Unit(random.below(2) == 0 ? 0 : 1));
    }
    const Polygon outline = detail::simplified(walk, std::vector(walk.size(), 0.1 + 0.005 * trial));
    if (outline.empty()) continue;
    ++outlined;
    EXPECT_FALSE(touchesItself(outline)) << trial;
    EXPECT_GT(detail::signedArea(outline), 0) << trial;
  }
  EXPECT_GT(outlined, 280);
}

TEST(Outline, OfALineIsEmpty) {
  EXPECT_TRUE(detail::simplified({{0, 0}, {1, 1}, {2, 2}, {1, 1}}, {1, 1, 1, 1}).empty());
  EXPECT_TRUE(detail::simplified({{3, 3}, {3, 3}, {3, 3}}, {1, 1, 1}).empty());
}

}  // namespace
}  // namespace pcl::lodd::test
