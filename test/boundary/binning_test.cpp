// An unorganised scan gets its grid back, and with it the result of the organised one.
#include <gtest/gtest.h>
#include <pcl/lodd/detect.h>

#include <Eigen/Geometry>

#include "support/reference.h"
#include "support/scans.h"
#include "view/scan.h"

namespace pcl::lodd::test {
namespace {

/// The width and height that binning finds, or zeros.
std::pair<std::size_t, std::size_t> gridOf(const Points3& points) {
  const Matrix<double> rows = matrixOf(points);
  detail::Scan scan(detail::Points(MatrixRef<double>(rows)), {});
  if (!scan.binRays()) return {0, 0};
  const std::size_t width = scan.grid()->width(), height = scan.grid()->height();
  return {std::max(width, height), std::min(width, height)};
}

Points3 turned(Points3 points, Random& random) {
  const Eigen::Matrix3d turn = random.rotation();
  for (Eigen::Vector3d& point : points) point = turn * point;
  return shuffled(points, random);
}

std::vector<double> evenRings(int count, double step) {
  std::vector<double> elevations(count);
  for (int ring = 0; ring < count; ++ring) elevations[ring] = step * (ring - count / 2.0);
  return elevations;
}

Points3 wallWithHoles() {
  return depthFrame(200, 150, [](int column, int row) {
    if (std::hypot(column - 60, row - 70) < 15 || (column / 3 == 40 && row / 3 == 10))
      return double{NAN};
    return column > 130 && column < 160 && row > 50 && row < 90 ? 1.2 : 2 + 0.002 * column;
  });
}

TEST(Binning, GivesTheLabelsOfTheOrganisedCloud) {
  Random random(1);
  for (const auto& [points, width] :
       {std::pair(spunBoardRoom(evenRings(32, 1), random), 1800), {wallWithHoles(), 200}}) {
    const Matrix<double> rows = matrixOf(points);
    const Result with = detect(MatrixRef<double>(rows), {}, {Eigen::Vector3d::Zero(), width});
    const Result without = detect(MatrixRef<double>(rows));
    EXPECT_GE(loopsOfKind(with, LoopKind::hole).size(), 3U);
    EXPECT_TRUE(with.classes == without.classes) << width;
    ASSERT_EQ(with.loops.size(), without.loops.size());
    for (std::size_t i = 0; i < with.loops.size(); ++i)
      EXPECT_NEAR(with.loops[i].diameter, without.loops[i].diameter, with.spacing);
  }
}

TEST(Binning, FindsTheGridInAnyPoseAndOrder) {
  Random random(2);
  for (int round = 0; round < 4; ++round) {
    EXPECT_EQ(gridOf(turned(wallWithHoles(), random)),
              std::pair(std::size_t{200}, std::size_t{150}));
    EXPECT_EQ(gridOf(turned(spunBoardRoom(evenRings(40, 0.2), random), random)),
              std::pair(std::size_t{1800}, std::size_t{40}));
  }
}

TEST(Binning, FollowsUnevenRingsWithOffsetsAndAWanderingMotor) {
  Random random(3);
  const std::vector<double> rings = {-15, -11, -8, -6, -5, -4, -3.5, -3, -2.5, -2, -1, 0, 2, 5};
  std::vector<double> offsets(rings.size());
  for (double& offset : offsets) offset = random.uniform(-0.12, 0.12);
  Points3 points;
  for (int column = 0; column < 1500; ++column) {
    const double azimuth = 0.24 * column + std::sin(column * M_PI / 750) + random.uniform(0, 0.03);
    for (std::size_t ring = 0; ring < rings.size(); ++ring) {
      const Eigen::Vector3d ray = heading(azimuth + offsets[ring], rings[ring]);
      if (random.uniform() > 0.03) points.emplace_back(ray * rangeInBoardRoom(ray));
    }
  }
  EXPECT_EQ(gridOf(turned(points, random)), std::pair(std::size_t{1500}, rings.size()));
}

TEST(Binning, KeepsTheRoomOfLostRings) {
  Random random(4);
  std::vector<double> rings = evenRings(30, 1);
  rings.erase(rings.begin() + 10, rings.begin() + 14);
  EXPECT_EQ(gridOf(spunBoardRoom(rings, random)).second, 30U);
}

TEST(Binning, PassesOverMissingReturnsThatWereMovedWithTheSensor) {
  Random random(6);
  Points3 points = spunBoardRoom(evenRings(16, 2), random);
  for (std::size_t row = 0; row < points.size(); row += 11) points[row] = {1e-6, 2e-6, 3e-7};
  EXPECT_EQ(gridOf(points).second, 16U);
}

TEST(Binning, FindsNoneInRaysAtRandomOrSeenFromElsewhere) {
  Random random(5);
  EXPECT_EQ(gridOf(sphere(20000, random)).first, 0U);
  Points3 moved = spunBoardRoom(evenRings(32, 1), random);
  for (Eigen::Vector3d& point : moved) point.x() += 0.3;
  EXPECT_EQ(gridOf(moved).first, 0U);
}

}  // namespace
}  // namespace pcl::lodd::test
