#include <gtest/gtest.h>
#include <pcl/lodd/detail/search_index.h>

namespace pcl::lodd::test {
namespace {

TEST(SearchIndex, LeavesOutPointsExactlyAtTheRadiusAsPclDoes) {
  Matrix<float> grid(121, 3);
  for (int y = 0; y < 11; ++y) {
    for (int x = 0; x < 11; ++x) grid.row(11 * y + x) = Eigen::Vector3i(x, y, 0).cast<float>();
  }
  const detail::SearchIndex index(
      [&] { return detail::CloudRows(grid.data(), grid.rows(), 3, Eigen::OuterStride<>(3)); },
      std::nullopt);
  // 81 points of a unit grid lie within 5 of one of them, and 12 of those on the circle.
  for (const auto& [radius, count] : {std::pair(0.0, 0U), {1, 1}, {1.001, 5}, {2, 9}, {5, 69}}) {
    std::vector<int> rows;
    std::vector<float> squared;
    index.within({5, 5, 0}, radius, 0, rows, squared);
    EXPECT_EQ(rows.size(), count) << radius;
  }
}

}  // namespace
}  // namespace pcl::lodd::test
