#include <gmock/gmock.h>
#include <pcl/lodd/detect.h>

#include "core/statistics.h"
#include "support/reference.h"
#include "support/shapes.h"

namespace pcl::lodd::test {
namespace {

std::vector<Loop> holesOf(const Points3& points) {
  return loopsOfKind(detect(matrixOf(points)), LoopKind::hole);
}

/// Without the places in a band about the middle of the square, of the given half-sizes.
Points2 slit(Points2 places, double length, double width, double bend = 0) {
  detail::eraseIf(places, [&](const Eigen::Vector2d& p) {
    return std::abs(p.x() - 0.5) < length &&
           std::abs(p.y() - 0.5 - bend * std::sin(20 * p.x())) < width;
  });
  return places;
}

TEST(Judge, CountsThePointsThatASlitLacks) {
  // Three rows of 31 points.
  const Result result = detect(matrixOf(lifted(slit(gridSquare(101, 101), 0.155, 0.015))));
  const std::vector<Loop> holes = loopsOfKind(result, LoopKind::hole);
  ASSERT_EQ(holes.size(), 1U);
  EXPECT_NEAR(holes[0].missing, 3 * 31, 3);
  EXPECT_NEAR(result.spacing, 0.01, 1e-4);
}

TEST(Judge, FindsAWindingCrackInARandomSampling) {
  Random random(1);
  const std::vector<Loop> holes =
      holesOf(lifted(slit(randomSquare(40000, random), 0.2, 0.0125, 0.02)));
  ASSERT_EQ(holes.size(), 1U);
  EXPECT_NEAR(holes[0].missing, 40000 * 0.4 * 0.025, 80);
}

TEST(Judge, FindsASlitAlongACrease) {
  const auto fold = [](const Eigen::Vector2d& p) {
    return Eigen::Vector3d(p.x(), std::min(p.y(), 0.5), std::max(p.y() - 0.5, 0.0));
  };
  const std::vector<Loop> holes = holesOf(lifted(slit(gridSquare(100, 100), 0.2, 0.032), fold));
  ASSERT_EQ(holes.size(), 1U);
  EXPECT_NEAR(holes[0].perimeter, 0.8 + 0.14, 0.06);
}

TEST(Judge, FindsWindowsWithAFewPointsInside) {
  Random random(2);
  Points3 facade = plate(60000);
  for (const Eigen::Vector2d& p : randomSquare(1500, random)) facade.push_back(flat(p));
  const std::vector<Loop> holes = holesOf(facade);
  ASSERT_EQ(holes.size(), 3U);
  EXPECT_NEAR(holes[0].diameter, 2 * threeHoles()[0].radius, 0.03);
}

TEST(Judge, CallsAPartlyScannedBoreAHoleAndNarrowTubesRims) {
  const auto tube = [](const Eigen::Vector2d& centre, double radius, int rings) {
    const auto count = static_cast<int>(std::lround(200 * M_PI * radius));
    Points3 points;
    for (int i = 0; i < count * rings; ++i) {
      const int ring = 1 + i / count;
      const double angle = 2 * M_PI * i / count;
      points.emplace_back(centre.x() + radius * std::cos(angle),
                          centre.y() + radius * std::sin(angle), -0.01 * ring);
    }
    return points;
  };
  Random random(3);
  Points3 bored = tube({0.5, 0.5}, 0.15, 4);
  for (const Eigen::Vector2d& p : drilled(gridSquare(101, 101), {{{0.5, 0.5}, 0.15}})) {
    bored.push_back(flat(p));
  }
  EXPECT_EQ(holesOf(shaken(bored, 5e-4, random)).size(), 1U);
  for (const double radius : {0.04, 0.07}) {
    const Result result = detect(matrixOf(shaken(tube({0, 0}, radius, 40), 8e-4, random)));
    EXPECT_EQ(result.loops.size(), 2U) << radius;
    EXPECT_EQ(loopsOfKind(result, LoopKind::rim).size(), 2U) << radius;
  }
}

TEST(Judge, FindsNoHoleInAMillionRandomPoints) {
  Random random(4);
  EXPECT_EQ(detect(matrixOf(lifted(randomSquare(1000000, random)))).loops.size(), 1U);
}

TEST(Judge, FindsNoLoopOnAClosedBodyWithThinLegs) {
  // A ball on four legs with round feet, which have about ten points to a ring.
  const auto depth = [](const Eigen::Vector3d& p) {
    const Eigen::Vector3d on_leg(0.45, 0.45, std::clamp(p.z(), -2.5, 0.0));
    const Eigen::Vector3d mirrored(std::abs(p.x()), std::abs(p.y()), p.z());
    return std::min(p.norm() - 1, (mirrored - on_leg).norm() - 0.1);
  };
  for (int seed = 1; seed <= 3; ++seed) {
    Random random(seed);
    Points3 points;
    while (points.size() < 5000) {
      const Eigen::Vector3d p(random.uniform(-1.1, 1.1), random.uniform(-1.1, 1.1),
                              random.uniform(-2.7, 1.1));
      if (std::abs(depth(p)) < 0.003) points.push_back(p);
    }
    EXPECT_THAT(detect(matrixOf(points)).loops, testing::IsEmpty()) << seed;
  }
}

TEST(Judge, DecidesEachPartOfASceneAsItDoesAlone) {
  Random random(5);
  Points3 wall = plate(20000);
  for (const Eigen::Vector3d& p : plate(20000, 2)) wall.emplace_back(p.y(), p.x(), 0.04);
  const Points3 terraces = lifted(drilled(gridSquare(201, 201)), [](const Eigen::Vector2d& p) {
    return Eigen::Vector3d(p.x() + 2, p.y(), 0.02 * std::round(20 * p.x() + 15 * p.y()));
  });
  const Points3 lines = lifted(drilled(gridSquare(2000, 80)), [](const Eigen::Vector2d& p) {
    return Eigen::Vector3d(p.x() + 4, 0, p.y());
  });
  Points3 scene;
  std::vector<Eigen::Vector3d> centres;
  for (const Points3& part : {wall, terraces, lines}) {
    for (const Loop& hole : holesOf(part)) centres.push_back(hole.center);
    scene.insert(scene.end(), part.begin(), part.end());
  }
  for (int i = 0; i < 100000; ++i) {
    scene.emplace_back(Eigen::Vector3d(0, 3, 0) +
                       0.25 * std::cbrt(random.uniform()) * random.normal3().normalized());
  }
  const Result result = detect(matrixOf(scene));
  const std::vector<Loop> holes = loopsOfKind(result, LoopKind::hole);
  ASSERT_EQ(centres.size(), 12U);
  ASSERT_EQ(holes.size(), centres.size());
  for (const Loop& hole : holes) {
    EXPECT_TRUE(std::any_of(centres.begin(), centres.end(), [&](const Eigen::Vector3d& centre) {
      return (hole.center - centre).norm() < 0.005;
    }));
  }
  EXPECT_THAT(result.note, testing::ContainsRegex("fill a volume around .-?0.00, 3.00, -?0.00"));
}

TEST(Judge, GivesTheSameLoopsWhenACloudIsTurned) {
  Random random(6);
  const Matrix<double> points = matrixOf(shaken(plate(40000, 1, waves), 0.001, random));
  const Result upright = detect(points),
               turned = detect(Matrix<double>(points * random.rotation()));
  std::size_t marked = 0, same = 0;
  for (std::size_t row = 0; row < upright.classes.size(); ++row) {
    if (!isBoundary(upright.classes[row])) continue;
    ++marked;
    same += upright.classes[row] == turned.classes[row] ? 1 : 0;
  }
  EXPECT_GT(marked, 500U);
  EXPECT_GT(100 * same, 98 * marked);
}

TEST(Notes, NameAWidthAboveWhichAHoleIsFound) {
  Random random(7);
  const Points3 ball = sphere(40000, random);
  const std::string note = detect(matrixOf(ball)).note, start = "no hole wider than about ";
  ASSERT_THAT(note, testing::HasSubstr(start));
  const double width = std::stod(note.substr(note.find(start) + start.size()));
  for (const auto& [share, count] : {std::pair(0.5, 0U), {1.25, 1U}}) {
    Points3 pricked = ball;
    detail::eraseIf(pricked, [radius = share * width / 2](const Eigen::Vector3d& p) {
      return (p - Eigen::Vector3d::UnitX()).norm() < radius;
    });
    EXPECT_EQ(holesOf(pricked).size(), count) << share;
  }
}

}  // namespace
}  // namespace pcl::lodd::test
