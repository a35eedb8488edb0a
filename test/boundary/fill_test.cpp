#include <gmock/gmock.h>
#include <pcl/lodd/detect.h>
#include <pcl/lodd/fill.h>

#include "support/reference.h"
#include "support/shapes.h"

namespace pcl::lodd::test {
namespace {

constexpr std::size_t kCount = 40000;

Filling fillAll(const Points3& points, const FillOptions& options = {}) {
  return fill(matrixOf(points), detect(matrixOf(points)).loops, options);
}

/// Cuts the points that `cut` names out of `whole`, and expects the filling to give them back.
void expectRestored(const Points3& whole, double spacing,
                    const std::function<bool(const Eigen::Vector3d&)>& cut,
                    const std::function<double(const Eigen::Vector3d&)>& off_surface) {
  Points3 points;
  std::remove_copy_if(whole.begin(), whole.end(), std::back_inserter(points), cut);
  const auto kept = static_cast<double>(points.size());
  const Filling filling = fillAll(points);
  EXPECT_TRUE(filling.skipped.empty());
  double squares = 0;
  for (const HolePatch& patch : filling.patches) {
    points.insert(points.end(), patch.points.begin(), patch.points.end());
    for (const Eigen::Vector3d& p : patch.points) squares += std::pow(off_surface(p), 2);
  }
  const double added = static_cast<double>(points.size()) - kept;
  EXPECT_NEAR(added / (static_cast<double>(whole.size()) - kept), 1, 0.12);
  EXPECT_LT(std::sqrt(squares / added), 0.25 * spacing);
  EXPECT_TRUE(loopsOfKind(detect(matrixOf(points)), LoopKind::hole).empty());
}

TEST(Fill, ContinuesTheCurvatureOfWavesAndOfASphere) {
  Random random(1);
  expectRestored(
      lifted(randomSquare(kCount, random), waves), 0.005,
      [](const Eigen::Vector3d& p) { return drilled({p.head<2>()}).empty(); },
      [](const Eigen::Vector3d& p) { return p.z() - waves(p.head<2>()).z(); });
  expectRestored(
      sphere(kCount, random), std::sqrt(4 * M_PI / kCount),
      [](const Eigen::Vector3d& p) { return p.x() > 0.9 || p.y() < -0.97; },
      [](const Eigen::Vector3d& p) { return p.norm() - 1; });
}

TEST(Fill, FillsAConcaveHoleAndGoesRoundAnIsland) {
  Random random(2);
  const auto cut = [](const Eigen::Vector3d& p) {
    const double radius = std::hypot(p.x() - 0.7, p.y() - 0.7);
    return (radius > 0.1 && radius < 0.2) ||
           (p.head<2>().minCoeff() > 0.1 && p.head<2>().maxCoeff() < 0.5 &&
            p.head<2>().minCoeff() < 0.2);
  };
  expectRestored(lifted(randomSquare(kCount, random)), 0.005, cut,
                 [](const Eigen::Vector3d& p) { return p.z(); });
}

TEST(Fill, TakesTheChosenHolesAndNeverARim) {
  const Points3 points = plate(kCount);
  const Filling named = fillAll(points, {{0, 2}});
  ASSERT_EQ(named.patches.size(), 1U);
  EXPECT_EQ(named.patches[0].loop_id, 2);
  EXPECT_THAT(named.skipped.at(0).reason, testing::HasSubstr("rim"));
  EXPECT_EQ(fillAll(points, {{}, 0.15}).patches.size(), 1U);
  EXPECT_THROW(fillAll(points, {{9}}), std::invalid_argument);
  EXPECT_THROW(fill(matrixOf(plate(100)), detect(matrixOf(points)).loops), std::invalid_argument);
}

TEST(Fill, NamesAHoleThatFoldsOver) {
  const Filling filling = fillAll(plate(kCount, 1, [](const Eigen::Vector2d& p) {
    return Eigen::Vector3d(std::min(p.x(), 0.72), p.y(), std::max(p.x() - 0.72, 0.0));
  }));
  EXPECT_EQ(filling.patches.size(), 2U);
  ASSERT_EQ(filling.skipped.size(), 1U);
  EXPECT_THAT(filling.skipped[0].reason, testing::HasSubstr("folds"));
}

}  // namespace
}  // namespace pcl::lodd::test
