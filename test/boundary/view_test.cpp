#include <gtest/gtest.h>
#include <pcl/lodd/detect.h>

#include <set>

#include "support/reference.h"
#include "support/scans.h"
#include "view/sample.h"

namespace pcl::lodd::test {
namespace {

constexpr int kWidth = 240;
constexpr int kHeight = 180;

/// A slanted wall in ragged depth steps, with a round patch and one pixel missing, behind a card.
Points3 wallAndCard(double missing = NAN) {
  Random random(1);
  return depthFrame(kWidth, kHeight, [&](int column, int row) {
    if (std::hypot(column - 50, row - 90) < 15 || (column == 20 && row == 20)) return missing;
    if (column > 140 && column < 200 && row > 50 && row < 120) return 1.5;
    return 0.04 * std::round((3 + 0.002 * column) / 0.04 + 0.2 * random.normal());
  });
}

TEST(View, TracesMissingPatchesAndShadowsButNoTerraces) {
  for (const double missing : {double{NAN}, 0.0}) {
    const Result result =
        detect(matrixOf(wallAndCard(missing)), {}, {Eigen::Vector3d::Zero(), kWidth});
    const std::vector<Loop> holes = loopsOfKind(result, LoopKind::hole);
    ASSERT_EQ(holes.size(), 2U);
    EXPECT_EQ(loopsOfKind(result, LoopKind::rim).size(), 2U);
    EXPECT_NEAR(holes[1].diameter, 30 * 3.1 / (0.82 * kWidth), 0.03);
    EXPECT_LT(holes[1].normal.z(), -0.9);
    EXPECT_EQ(result.classes[90 * kWidth + 50], PointClass::invalid);
    EXPECT_EQ(result.classes[20 * kWidth + 21], PointClass::interior);
    EXPECT_NEAR(result.scores[80 * kWidth + 170], 0.875, 1e-5);
  }
}

TEST(View, IsRecoveredFromAFrameThatLostItsGrid) {
  const Matrix<double> frame = matrixOf(wallAndCard());
  const Result organised = detect(frame, {}, {Eigen::Vector3d::Zero(), kWidth});
  const Result loose = detect(Matrix<double>(frame.colwise().reverse()));
  EXPECT_EQ(loose.view, View::sensor);
  ASSERT_EQ(loose.loops.size(), organised.loops.size());
  // The two meshes may cut a corner of the grid by different diagonals.
  const double pixel = 3.3 / (0.82 * kWidth);
  for (const Loop& loop : organised.loops) {
    EXPECT_EQ(loose.loops[loop.id].kind, loop.kind);
    EXPECT_NEAR(loose.loops[loop.id].diameter, loop.diameter, pixel);
    EXPECT_LT((loose.loops[loop.id].center - loop.center).norm(), pixel);
  }
}

TEST(View, FindsTheSameNarrowDropoutsWithAndWithoutItsGrid) {
  // Slits one and two pixels high. By Pick's theorem each loop encloses at least 12 pixels, above
  // the 3 pi of the smallest hole, and the loop round a single pixel encloses 2.
  Random random(3);
  const Matrix<double> frame = matrixOf(depthFrame(kWidth, kHeight, [&](int column, int row) {
    const bool in_slit = column % 60 >= 25 && column % 60 < 32 &&
                         (row == 60 || row == 90 || row == 91 || (row == 120 && column == 90));
    return in_slit ? NAN : 2 + 0.002 * column + 0.004 * random.normal();
  }));
  for (const int width : {kWidth, 0}) {
    const Result result = detect(frame, {}, {Eigen::Vector3d::Zero(), width});
    EXPECT_EQ(loopsOfKind(result, LoopKind::hole).size(), 8U) << width;
  }
}

TEST(View, OfASpinningLidarHasNoSeam) {
  constexpr int kColumns = 360;
  Points3 ground;
  for (int ring = 0; ring < 24; ++ring) {
    for (int column = 0; column < kColumns; ++column) {
      const double reach = 1 / std::tan((30 - ring) * M_PI / 180);
      const bool puddle = std::hypot(std::min(column, kColumns - column), ring - 10) < 5;
      ground.push_back(Eigen::Vector3d(-reach * std::cos(column * M_PI / 180),
                                       reach * std::sin(column * M_PI / 180), -1) *
                       (puddle ? NAN : 1));
    }
  }
  for (const int width : {kColumns, 0}) {
    const Result result = detect(matrixOf(ground), {}, {Eigen::Vector3d::Zero(), width});
    // The outer ring, the blind disc below the lidar, and the puddle that lies across the seam.
    ASSERT_EQ(result.loops.size(), 3U) << width;
    EXPECT_EQ(result.loops[0].kind, LoopKind::rim) << width;
    EXPECT_EQ(result.loops[2].kind, LoopKind::hole) << width;
    EXPECT_NEAR(result.loops[2].center.y(), 0, 0.02) << width;
  }
}

TEST(View, OfAFullTurnHasNoSeamInEitherOrderOfStorageOrIfItOverlaps) {
  constexpr int kRings = 60;
  // A round wall 4 m away, with a window 1 m wide across the first azimuth, and a wall behind it.
  const auto point = [](int azimuth, int ring) {
    const Eigen::Vector3d ray = heading(0.6 * azimuth, 0.6 * ring - 18);
    const Eigen::Vector3d on_wall = 4 * ray / ray.head<2>().norm();
    return Eigen::Vector3d(on_wall * ((on_wall - Eigen::Vector3d(4, 0, 0)).norm() < 0.5 ? 2 : 1));
  };
  for (const int azimuths : {600, 601, 625}) {
    for (const int width : {azimuths, kRings}) {
      Points3 points;
      for (int i = 0; i < azimuths * kRings; ++i) {
        points.push_back(width == kRings ? point(i / width, i % width)
                                         : point(i % width, i / width));
      }
      const Result result = detect(matrixOf(points), {}, {Eigen::Vector3d::Zero(), width});
      const std::vector<Loop> holes = loopsOfKind(result, LoopKind::hole);
      ASSERT_EQ(holes.size(), 1U) << azimuths << ' ' << width;
      EXPECT_NEAR(holes[0].diameter, 1, 0.03);
      EXPECT_NEAR(holes[0].center.y(), 0, 0.02);
      EXPECT_EQ(holes[0].cause, Cause::opening);
      // The top, the bottom, and the patch of the far wall.
      EXPECT_EQ(loopsOfKind(result, LoopKind::rim).size(), 3U);
      EXPECT_EQ(std::count(result.classes.begin(), result.classes.end(), PointClass::stray), 0);
    }
  }
}

TEST(View, IsChosenFromASampleThatAddedPointsHardlyMove) {
  const auto sampled = [](const Points3& points) {
    const Matrix<double> rows = matrixOf(points);
    const detail::Points cloud{MatrixRef<double>(rows)};
    const detail::PointTree tree(cloud);
    std::set<double> xs;
    for (const auto id : detail::sampleOf(cloud, tree)) xs.insert(rows(tree.row(id), 0));
    return xs;
  };
  Random random(2);
  Points3 points = sphere(50000, random);
  std::set<double> both = sampled(points);
  ASSERT_EQ(both.size(), 1000U);
  // A sphere's area is uniform in x, so a quarter lies below -0.5, to three standard errors.
  EXPECT_NEAR(std::distance(both.begin(), both.lower_bound(-0.5)), 250, 41);
  for (int i = 0; i < 30; ++i) points.emplace_back(100 * random.normal3());
  both.merge(sampled(shuffled(points, random)));
  // Each added point enters with a chance of 1 in 50.
  EXPECT_LE(both.size(), 1005U);
}

TEST(View, IsNotAssumedOfAGridThatIsNoSensors) {
  Points3 points = plate(40000);
  points.resize(35000);
  EXPECT_EQ(detect(matrixOf(points), {}, {Eigen::Vector3d::Zero(), 200}).loops.size(), 4U);
}

}  // namespace
}  // namespace pcl::lodd::test
