#include <gmock/gmock.h>
#include <pcl/lodd/detect.h>

#include "support/reference.h"
#include "support/scans.h"

namespace pcl::lodd::test {
namespace {

const Eigen::RowVector3d kUtm(452000, 4487000, 1500);

void expectOneOutlineAndThePonds(const Result& result) {
  ASSERT_EQ(result.loops.size(), 4U);
  EXPECT_EQ(result.loops[0].kind, LoopKind::rim);
  EXPECT_NEAR(result.loops[0].area, 100 * 100, 200);
  for (const Loop& pond : loopsOfKind(result, LoopKind::hole)) {
    EXPECT_NEAR(pond.diameter, 200 * threeHoles()[pond.id - 1].radius, 1);
    EXPECT_NEAR(std::abs(pond.normal.z()), 1, 1e-9);
  }
}

TEST(TopView, OutlinesAForestAndATownWhereverTheyLie) {
  for (const auto& [trees, houses] : {std::pair(200, 0), {15, 12}}) {
    Random random(1);
    const Matrix<double> local = matrixOf(aerialTile(trees, houses, random));
    for (const Result& result : {detect(local), detect(Matrix<double>(local.rowwise() + kUtm))}) {
      EXPECT_EQ(result.view, View::top);
      EXPECT_NEAR(result.spacing, 100.0 / 142, 0.03);
      expectOneOutlineAndThePonds(result);
    }
  }
}

TEST(TopView, CountsWaterWithAFewReturnsAsVoid) {
  Random random(2);
  Points3 points = aerialTile(200, 0, random);
  // A lake beside the tile, as large as it, that returns one pulse in forty.
  for (const Eigen::Vector2d& p : randomSquare(500, random)) {
    points.emplace_back(105 + 100 * p.x(), 100 * p.y(), 0);
  }
  expectOneOutlineAndThePonds(detect(matrixOf(points)));
}

TEST(TopView, IsNotChosenForASlabAWallOrANoisyPlate) {
  Random random(3);
  const Matrix<double> slab = 10 * matrixOf(plate(20000));
  Matrix<double> wall = slab;
  wall.col(1).swap(wall.col(2));
  const Matrix<double> noisy = 10 * matrixOf(shaken(plate(200000), 0.012, random));
  for (const Matrix<double>& points : {slab, wall, noisy}) {
    const Result result = detect(Matrix<double>(points.rowwise() + kUtm));
    EXPECT_EQ(result.view, View::surface);
    EXPECT_EQ(loopsOfKind(result, LoopKind::hole).size(), 3U);
  }
}

TEST(TopView, IsKeptUnderBirds) {
  for (const auto& [trees, houses] : {std::pair(200, 0), {15, 12}}) {
    Random random(5);
    Points3 points = aerialTile(trees, houses, random);
    for (const Eigen::Vector2d& p : randomSquare(200, random)) {
      points.emplace_back(100 * p.x(), 100 * p.y(), random.uniform(50, 500));
    }
    EXPECT_EQ(detect(matrixOf(points)).view, View::top) << trees;
  }
}

TEST(TopView, IsNotChosenBecauseOfNoiseOrStrays) {
  constexpr int kPoints = 30000;
  for (const double spacings : {0.2, 1.5, 2.5}) {
    for (const int strays : {0, kPoints / 50, kPoints / 20}) {
      Random random(6);
      Points3 points = shaken(lifted(randomSquare(kPoints, random), waves),
                              spacings / std::sqrt(kPoints), random);
      for (const Eigen::Vector2d& p : randomSquare(strays, random)) {
        points.emplace_back(p.x(), p.y(), random.uniform(-0.2, 0.2));
      }
      EXPECT_EQ(detect(matrixOf(points)).view, View::surface) << spacings << ' ' << strays;
    }
  }
}

TEST(TopView, IsNotChosenForAPartWhoseSidesWereScanned) {
  // A tube that stands on a table, sampled as densely as the table is.
  Points3 points;
  for (const Eigen::Vector2d& p : gridSquare(200, 200)) points.emplace_back(p.x(), p.y(), 0);
  for (const Eigen::Vector2d& p : gridSquare(100, 30)) {
    points.push_back(Eigen::Vector3d(0.5, 0.5, 0.15 * p.y()) + 0.08 * heading(356 * p.x(), 0));
  }
  Random random(7);
  EXPECT_EQ(detect(matrixOf(shaken(points, 0.001, random))).view, View::surface);
}

TEST(TopView, IsRefusedForAWall) {
  Random random(4);
  Matrix<double> wall = matrixOf(shaken(plate(20000), 0.001, random));
  wall.col(1).swap(wall.col(2));
  Options options;
  options.view = View::top;
  EXPECT_THAT([&] { detect(wall, options); }, testing::ThrowsMessage<std::invalid_argument>(
                                                  testing::HasSubstr("the top view cannot serve")));
}

}  // namespace
}  // namespace pcl::lodd::test
