#include "boundary/prune.h"

#include <gtest/gtest.h>

namespace pcl::lodd::test {
namespace {

/// Appends the corners round a rectangle, a unit apart. Those on the side at `cracked_x` are not
/// open.
void addRectangle(int left, int right, int top, int cracked_x,
                  std::vector<detail::Corner>& corners) {
  std::vector<Eigen::Vector3d> places;
  for (int x = left; x < right; ++x) places.emplace_back(x, 0, 0);
  for (int y = 0; y < top; ++y) places.emplace_back(right, y, 0);
  for (int x = right; x > left; --x) places.emplace_back(x, top, 0);
  for (int y = top; y > 0; --y) places.emplace_back(left, y, 0);
  const std::size_t first = corners.size(), size = places.size();
  for (std::size_t i = 0; i < size; ++i) {
    detail::Corner& corner = corners.emplace_back();
    corner.vertex = first + i;
    corner.from = first + (i + size - 1) % size;
    corner.to = first + (i + 1) % size;
    corner.place = places[i];
    corner.open = places[i].x() != cracked_x;
  }
}

TEST(Cracks, ThatPartASheetAreCutOutSoThatItHasOneRim) {
  std::vector<detail::Corner> corners;
  addRectangle(0, 20, 30, 20, corners);
  addRectangle(21, 40, 30, 21, corners);
  const std::vector<detail::Corner> pruned =
      detail::withoutCracks(detail::traceCycles(corners)).value_or(corners);
  const std::vector<detail::Cycle> cycles = detail::traceCycles(pruned);
  ASSERT_EQ(cycles.size(), 1U);
  for (std::size_t i = 0; i < cycles[0].size(); ++i) {
    const Eigen::Vector3d& place = cycles[0][i].corner->place;
    EXPECT_TRUE(place.x() == 0 || place.x() == 40 || place.y() == 0 || place.y() == 30);
    EXPECT_LE((place - cycles[0][(i + 1) % cycles[0].size()].corner->place).norm(), 3);
  }
}

TEST(Cracks, AreNotFoundWhereEveryCornerIsOpen) {
  std::vector<detail::Corner> corners;
  addRectangle(0, 20, 30, -1, corners);
  EXPECT_FALSE(detail::withoutCracks(detail::traceCycles(corners)).has_value());
}

}  // namespace
}  // namespace pcl::lodd::test
