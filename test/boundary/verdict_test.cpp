// Plain holes in awkward places, and what the result says where it finds none.
#include <gmock/gmock.h>
#include <pcl/lodd/detect.h>

#include "boundary/emptiness.h"
#include "boundary/measure.h"
#include "core/statistics.h"
#include "support/reference.h"
#include "support/shapes.h"

namespace pcl::lodd::test {
namespace {

/// Points a unit apart along x, in rows `pitch` apart, without those in the holes.
Points3 drilledRows(int columns, int rows, const std::vector<Disc>& holes, double pitch = 1) {
  Points2 places;
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column) places.emplace_back(column, pitch * row);
  }
  return lifted(drilled(places, holes));
}

/// In a random pose, each of the holes is found within a third of its width, and no other is.
void expectJustTheseHoles(const Points3& points, const std::vector<Disc>& holes, Random& random) {
  const Eigen::Matrix3d turn = random.rotation();
  const Eigen::Vector3d shift(300, 400, 500);
  const Matrix<double> posed = (matrixOf(points) * turn).rowwise() + shift.transpose();
  const std::vector<Loop> found = loopsOfKind(detect(posed), LoopKind::hole);
  EXPECT_EQ(found.size(), holes.size());
  for (const Disc& hole : holes) {
    EXPECT_TRUE(std::any_of(found.begin(), found.end(), [&](const Loop& loop) {
      return ((turn * (loop.center - shift)).head<2>() - hole.centre).norm() < 2 * hole.radius / 3;
    })) << hole.centre.transpose();
  }
}

class PlainHoles : public testing::TestWithParam<int> {
 protected:
  Random random{static_cast<std::uint64_t>(GetParam())};
};

TEST_P(PlainHoles, AreFoundBesideALedge) {
  const std::vector<Disc> holes = {{{37, 16}, 5}};
  const double step = random.uniform(7, 12);
  Points3 points = shaken(drilledRows(100, 32, holes), 0.1, random);
  for (Eigen::Vector3d& p : points) p.z() = p.x() > 49.5 ? step : 0;
  expectJustTheseHoles(points, holes, random);
}

TEST_P(PlainHoles, AreFoundOnceInSheetMetalThatWasScannedOnBothFaces) {
  Points3 points = plate(20000, GetParam());
  const double thickness = random.uniform(0.023, 0.03);
  for (std::size_t i = 0; i < points.size(); i += 2) points[i].z() = thickness;
  expectJustTheseHoles(points, threeHoles(), random);
}

TEST_P(PlainHoles, AreFoundAfterManyPassesOverOneGrid) {
  const std::vector<Disc> holes = {{{20, 21}, 5}};
  const Points3 pass = drilledRows(40, 40, holes);
  Points3 points;
  for (int i = 0; i < 1 + 5 * GetParam(); ++i)
    points.insert(points.end(), pass.begin(), pass.end());
  expectJustTheseHoles(shaken(points, 0.025, random), holes, random);
}

TEST_P(PlainHoles, AreFoundWhereAFewPointsLandOnTheWall) {
  const Disc bore{{20 + random.uniform(), 20 + random.uniform()}, 3};
  Points3 points = drilledRows(40, 40, {});
  for (Eigen::Vector3d& p : points) {
    if ((p.head<2>() - bore.centre).norm() >= bore.radius) continue;
    // A ray that is 30 degrees askew meets the wall.
    const double wall = bore.centre.x() + std::sqrt(9 - detail::square(p.y() - bore.centre.y()));
    p = {wall, p.y(), std::sqrt(3) * (p.x() - wall)};
  }
  detail::eraseIf(points, [](const Eigen::Vector3d& p) { return p.z() < -5; });
  expectJustTheseHoles(points, {bore}, random);
}

TEST_P(PlainHoles, AreFoundWhereTheyCutThreeScanLines) {
  std::vector<Disc> holes;
  for (int i = 0; i < 9; ++i) {
    const int column = i % 3, row = i / 3;
    holes.push_back({{30 + 50 * column, 30 + 50 * row + random.uniform(0, 4.5)}, 7.5});
  }
  expectJustTheseHoles(shaken(drilledRows(160, 37, holes, 4.5), 0.4, random), holes, random);
}

TEST_P(PlainHoles, KeepTheirPointsWhenLonePointsAreAddedAroundANoisyScan) {
  Points3 points = shaken(plate(20000, GetParam(), waves), 0.005, random);
  const Result before = detect(matrixOf(points));
  for (int i = 0; i < 30; ++i)
    points.emplace_back(Eigen::Vector3d(0.5, 0.5, 0) +
                        random.uniform(1, 4) * random.normal3().normalized());
  const Result after = detect(matrixOf(points));
  ASSERT_EQ(before.loops.size(), 4U);
  ASSERT_EQ(after.loops.size(), 4U);
  for (const Loop& loop : after.loops) EXPECT_EQ(loop.indices, before.loops[loop.id].indices);
}

INSTANTIATE_TEST_SUITE_P(Seeds, PlainHoles, testing::Values(1, 2, 3));

TEST(Verdict, CallsALoopFullIfItsInsideIsCoveredWithinASpacingOfItsPlane) {
  detail::Contour ring;
  for (int i = 0; i < 40; ++i) {
    ring.vertices.push_back(
        {{20 + 6.5 * std::cos(i * M_PI / 20), 20 + 6.5 * std::sin(i * M_PI / 20), 0}, 0});
  }
  detail::measure(ring);

  for (const auto& [floor, full] : {std::pair(-0.8, true), {-5.0, false}}) {
    Points3 plate = drilledRows(40, 40, {});
    for (Eigen::Vector3d& p : plate)
      p.z() = (p - Eigen::Vector3d(20, 20, 0)).norm() < 6 ? floor : 0;
    const Matrix<double> rows = matrixOf(plate);
    const detail::Points points{MatrixRef<double>(rows)};
    EXPECT_EQ(detail::isFullOfPoints(ring, points, detail::PointTree(points)), full);
  }
}

TEST(Verdict, MarksABushAsUncheckedAndLeadsNoLoopRoundIt) {
  Random random(1);
  Points3 points = lifted(randomSquare(20000, random));
  constexpr std::ptrdiff_t kFloor = 20000, kBush = 8000;
  while (points.size() < kFloor + kBush) {
    const Eigen::Vector3d p(random.uniform(-1, 1), random.uniform(-1, 1), random.uniform(0, 1));
    if (p.norm() < 1) points.emplace_back(Eigen::Vector3d(0.5, 0.5, 0) + 0.15 * p);
  }
  Options options;
  options.view = View::surface;
  const Result result = detect(matrixOf(points), options);
  ASSERT_EQ(result.loops.size(), 1U);
  EXPECT_NEAR(result.loops[0].area, 1, 0.03);
  EXPECT_EQ(result.diagnostics.no_hole, Diagnostics::NoHole::none_found);
  EXPECT_EQ(result.unchecked,
            std::count(result.classes.begin(), result.classes.end(), PointClass::unchecked));
  EXPECT_GT(
      std::count(result.classes.begin() + kFloor, result.classes.end(), PointClass::unchecked),
      0.7 * kBush);
  for (std::ptrdiff_t row = 0; row < kFloor; ++row) {
    ASSERT_TRUE(result.classes[row] != PointClass::unchecked ||
                (points[row] - Eigen::Vector3d(0.5, 0.5, 0)).norm() < 0.2);
  }
  ASSERT_EQ(result.diagnostics.unchecked_parts.size(), 1U);
  EXPECT_LT(
      (result.diagnostics.unchecked_parts[0].center - Eigen::Vector3d(0.5, 0.5, 0.075)).norm(),
      0.03);
}

TEST(Verdict, LeavesNothingUncheckedOnABoxAndEverythingInASolid) {
  Random random(2);
  EXPECT_EQ(detect(matrixOf(cube(40000, random))).unchecked, 0U);
  Points3 solid(5000);
  for (Eigen::Vector3d& p : solid) p = random.normal3();
  EXPECT_GT(detect(matrixOf(solid)).unchecked, 0.95 * solid.size());
}

TEST(Verdict, NamesAGapThatPartsTheCloudInTwo) {
  Random random(3);
  Points3 points = lifted(randomSquare(20000, random));
  detail::eraseIf(points, [](const Eigen::Vector3d& p) { return std::abs(p.x() - 0.4) < 0.05; });
  const Result result = detect(matrixOf(points));
  ASSERT_TRUE(result.diagnostics.parting.has_value());
  const Parting parting = result.diagnostics.parting.value_or(Parting());
  EXPECT_NEAR(parting.width, 0.1, 0.02);
  EXPECT_NEAR(parting.center.x(), 0.4, 0.01);
  EXPECT_THAT(result.note, testing::HasSubstr("parts the surface"));
}

TEST(Verdict, NamesNoGapBetweenTheEndsOfATubeOrTheFacesOfAWall) {
  Random random(4);
  const Points3 tube = lifted(randomSquare(20000, random), [](const Eigen::Vector2d& p) {
    return Eigen::Vector3d(std::cos(2 * M_PI * p.x()), std::sin(2 * M_PI * p.x()), 0.5 * p.y());
  });
  Points3 wall = lifted(randomSquare(20000, random));
  for (std::size_t i = 0; i < wall.size(); i += 2) wall[i].z() = 0.08;
  for (const Points3& points : {tube, wall}) {
    const Result result = detect(matrixOf(points));
    EXPECT_EQ(result.loops.size(), 2U);
    EXPECT_FALSE(result.diagnostics.parting.has_value());
  }
}

}  // namespace
}  // namespace pcl::lodd::test
