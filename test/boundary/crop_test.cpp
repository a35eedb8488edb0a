#include <gtest/gtest.h>
#include <pcl/lodd/detect.h>
#include <pcl/lodd/option_text.h>

#include "support/reference.h"
#include "support/scans.h"

namespace pcl::lodd::test {
namespace {

using Texts = std::map<std::string, std::string>;

Result cropped(const Points3& points, const Texts& options, int width = 0) {
  return detect(MatrixRef<double>(matrixOf(points)), optionsFromText(options),
                {Eigen::Vector3d::Zero(), width});
}

std::size_t holesIn(const Result& result) { return loopsOfKind(result, LoopKind::hole).size(); }

TEST(Crop, MakesJustThePointsOutsideInvalidByAnyMethod) {
  const Points3 points = plate(10000);
  for (const char* method : {"auto", "lodd"}) {
    const Result result = cropped(points, {{"method", method},
                                           {"viewpoint", "0,0,1"},
                                           {"min_range", "1.05"},
                                           {"max_range", "1.5"},
                                           {"box", "-1,-1,-1,0.55,2,1"}});
    for (std::size_t row = 0; row < points.size(); ++row) {
      const double range = (points[row] - Eigen::Vector3d::UnitZ()).norm();
      const bool kept = range >= 1.05 && range <= 1.5 && points[row].x() <= 0.55;
      ASSERT_EQ(result.classes[row] != PointClass::invalid, kept) << row;
    }
  }
}

TEST(Crop, CutsARimIntoAWallAndLeavesItsHoles) {
  // The sphere about the viewpoint takes a disc out of the plate, between its holes.
  for (const char* faces : {"false", "true"}) {
    for (const double radius : {0.02, 0.04, 0.09}) {
      const Result result =
          cropped(plate(20000), {{"faces", faces},
                                 {"view", "surface"},
                                 {"viewpoint", "0.7,0.2,0.1"},
                                 {"min_range", std::to_string(std::hypot(radius, 0.1))}});
      EXPECT_EQ(holesIn(result), 3U) << radius;
      EXPECT_TRUE(radius < 0.03 || result.loops.size() == 5U) << radius;
    }
  }
}

TEST(Crop, CutsARimOffTheTopOfABump) {
  const Points3 bump = lifted(gridSquare(120, 120), [](const Eigen::Vector2d& p) {
    const double height = 0.2 * std::exp(-(p.array() - 0.5).square().sum() / 0.05);
    return Eigen::Vector3d(p.x(), p.y(), height);
  });
  const Result result = cropped(bump, {{"box", "0,0,0,1,1,0.15"}});
  EXPECT_EQ(holesIn(result), 0U);
  EXPECT_EQ(result.loops.size(), 2U);
}

TEST(Crop, LeavesTheHolesOfAPlateInABoxThatTrimsItsNoise) {
  Random random(3);
  const Points3 noisy = shaken(plate(20000), 0.001, random);
  EXPECT_EQ(holesIn(cropped(noisy, {{"box", "-1,-1,-0.0025,2,2,0.0025"}})), 3U);
}

TEST(Crop, KeepsTheOpeningsInABoardWhoseBackgroundIsCut) {
  Random random(1);
  std::vector<double> elevations;
  for (int ring = -20; ring <= 20; ++ring) elevations.push_back(0.8 * ring);
  const Points3 room = spunBoardRoom(elevations, random);
  for (const int width : {0, 1800}) {
    const auto holes = loopsOfKind(cropped(room, {{"max_range", "3"}}, width), LoopKind::hole);
    ASSERT_EQ(holes.size(), 4U) << width;
    for (const Loop& hole : holes) {
      EXPECT_EQ(hole.cause, Cause::opening);
      EXPECT_NEAR(hole.diameter, 0.24, 0.02);
    }
  }
}

TEST(Crop, RefusesWhatHoldsNoSpace) {
  for (const Texts& bad : {Texts{{"min_range", "-1"}},
                           {{"min_range", "2"}, {"max_range", "1"}},
                           {{"max_range", "nan"}},
                           {{"box", "0,0,0,1,1"}},
                           {{"box", "0,0,0,1,1,1,"}},
                           {{"box", "1,0,0,0,1,1"}}}) {
    EXPECT_THROW(optionsFromText(bad), std::invalid_argument) << bad.begin()->second;
  }
  const Matrix<double> table = Matrix<double>::Random(50, 5);
  EXPECT_THROW(detect(MatrixRef<double>(table), optionsFromText({{"max_range", "1"}})),
               std::invalid_argument);
}

}  // namespace
}  // namespace pcl::lodd::test
