// Lengths are in spacings. The clouds are turned, so that no view but the surface can serve.
#include <gtest/gtest.h>
#include <pcl/lodd/detect.h>

#include "core/statistics.h"
#include "support/reference.h"
#include "support/shapes.h"

namespace pcl::lodd::test {
namespace {

using detail::kPi;
using Inside = std::function<bool(const Eigen::Vector2d&)>;

enum class Pattern { grid, random, lines };

/// A square about the origin, with one point to a unit of area, and none `inside`.
Points2 sampled(Pattern pattern, int side, const Inside& inside, Random& random) {
  const int across = pattern == Pattern::lines ? 3 : 1;
  Points2 places = pattern == Pattern::random ? randomSquare(side * side, random)
                                              : gridSquare(side * across + 1, side / across + 1);
  const Eigen::Vector2d middle(side / 2.0 + random.uniform(), side / 2.0 + random.uniform());
  for (Eigen::Vector2d& place : places) place = side * place - middle;
  detail::eraseIf(places, inside);
  return places;
}

Inside disc(double diameter) {
  return [=](const Eigen::Vector2d& at) { return at.norm() < diameter / 2; };
}

const Eigen::Vector2d kAxis(0.8, 0.6);

Inside roundedBox(double length, double width, double radius) {
  return [=](const Eigen::Vector2d& at) {
    const Eigen::Vector2d local(kAxis.dot(at), kAxis.x() * at.y() - kAxis.y() * at.x());
    const Eigen::Array2d beyond = local.array().abs() - Eigen::Array2d(length, width) / 2 + radius;
    return beyond.max(0).matrix().norm() <= radius;
  };
}

Inside polygon(int corners, double inner_diameter) {
  return [=](const Eigen::Vector2d& at) {
    const double turn = std::remainder(std::atan2(at.y(), at.x()) - 0.3, 2 * kPi / corners);
    return at.norm() * std::cos(turn) < inner_diameter / 2;
  };
}

Points3 tube(double diameter, const std::function<double(double)>& length_at, Random& random) {
  constexpr double kLongest = 60;
  Points3 points;
  for (int i = 0; i < kPi * diameter * kLongest; ++i) {
    const double turn = random.uniform(0, 2 * kPi), depth = random.uniform(0, kLongest);
    if (depth > length_at(turn)) continue;
    points.emplace_back(diameter / 2 * std::cos(turn), diameter / 2 * std::sin(turn), -depth);
  }
  return points;
}

/// The loops, with their shapes turned back into the frame of the points.
std::vector<Loop> loopsOf(Points3 points, Options options = {}) {
  const Eigen::Matrix3d turn = Random(7).rotation();
  for (Eigen::Vector3d& point : points) point = turn * point;
  options.view = View::surface;
  std::vector<Loop> loops = detect(matrixOf(points), options).loops;
  for (Loop& loop : loops) {
    for (Eigen::Vector3d* vector : {&loop.shape.center, &loop.shape.axis, &loop.shape.normal}) {
      *vector = turn.transpose() * *vector;
    }
  }
  return loops;
}

/// The loop after the rim.
Loop holeOf(const Points3& points) { return loopsOf(points).at(1); }

Loop holeOf(Pattern pattern, double noise, const Inside& inside, std::uint64_t seed = 1) {
  Random random(seed);
  return holeOf(shaken(lifted(sampled(pattern, 90, inside, random)), noise, random));
}

TEST(Shape, MeasuresCirclesSlotsAndRectanglesWithinAFractionOfASpacing) {
  const std::vector<std::tuple<ShapeType, double, Inside>> holes = {
      {ShapeType::circle, 26, disc(26)},
      {ShapeType::slot, 42, roundedBox(42, 26, 13)},
      {ShapeType::rectangle, 42, roundedBox(42, 26, 0)}};
  for (const auto& [pattern, noise, limit] :
       {std::tuple(Pattern::grid, 0.02, 0.25), std::tuple(Pattern::lines, 0.02, 0.25),
        std::tuple(Pattern::random, 0.02, 0.6), std::tuple(Pattern::random, 1.0, 1.2)}) {
    for (const auto& [type, length, inside] : holes) {
      SCOPED_TRACE(testing::Message() << "pattern " << static_cast<int>(pattern) << ", noise "
                                      << noise << ", type " << static_cast<int>(type));
      const Loop hole = holeOf(pattern, noise, inside);
      ASSERT_EQ(hole.shape.type, type);
      EXPECT_NEAR(hole.shape.length, length, limit);
      EXPECT_NEAR(hole.shape.width, 26, limit);
      EXPECT_EQ(hole.diameter, hole.shape.width);
      EXPECT_LT(hole.shape.center.norm(), limit);
      EXPECT_GT(std::abs(hole.shape.normal.z()), 0.999);
      EXPECT_TRUE(type == ShapeType::circle ||
                  std::abs(hole.shape.axis.head<2>().dot(kAxis)) > 0.998);
    }
  }
}

TEST(Shape, ErrorsAreAsLargeAsTheUncertaintySaysAndNoiseLeavesNoBias) {
  constexpr int kPlates = 16;
  for (const double noise : {0.5, 2.0}) {
    double sum = 0, squared_scores = 0;
    for (int seed = 0; seed < kPlates; ++seed) {
      const Loop hole = holeOf(Pattern::random, noise, disc(36), seed);
      sum += hole.diameter - 36;
      squared_scores += detail::square((hole.diameter - 36) / hole.shape.uncertainty);
    }
    EXPECT_NEAR(sum / kPlates, 0, 0.4) << noise;
    // The root mean square of 16 standard scores is outside these limits once in 1000 times.
    EXPECT_NEAR(std::sqrt(squared_scores / kPlates), 1.05, 0.6) << noise;
  }
}

TEST(Shape, NoOtherOutlinePassesForACircle) {
  const Inside keyway = [](const Eigen::Vector2d& at) {
    return at.norm() < 16 || (std::abs(at.y()) < 4 && at.x() > 0 && at.x() < 23);
  };
  const Inside flattened = [](const Eigen::Vector2d& at) { return at.norm() < 20 && at.x() < 12; };
  for (const Pattern pattern : {Pattern::grid, Pattern::lines, Pattern::random}) {
    for (const Inside& inside :
         {polygon(3, 26), polygon(5, 36), polygon(6, 44), keyway, flattened}) {
      EXPECT_EQ(holeOf(pattern, 0.02, inside).shape.type, ShapeType::free);
    }
    EXPECT_EQ(holeOf(pattern, 0.02, polygon(4, 30)).shape.type, ShapeType::rectangle);
    EXPECT_EQ(holeOf(pattern, 0.02, roundedBox(34, 30, 15)).shape.type, ShapeType::slot);
  }
}

TEST(Shape, AFreeShapeHasTheSmallestRectangleAroundIt) {
  // A box of 40 by 24, less one quarter.
  const Inside corner = [](const Eigen::Vector2d& at) {
    return std::abs(at.x()) < 20 && std::abs(at.y()) < 12 && (at.x() < 0 || at.y() < 0);
  };
  const Shape shape = holeOf(Pattern::grid, 0.02, corner).shape;
  EXPECT_EQ(shape.type, ShapeType::free);
  EXPECT_NEAR(shape.length, 40, 1.2);
  EXPECT_NEAR(shape.width, 24, 1.2);
  EXPECT_LT(shape.center.norm(), 1);
  EXPECT_GT(std::abs(shape.axis.x()), 0.999);
}

TEST(Shape, NoiseDoesNotShrinkAFreeHolesDiameter) {
  double sum = 0;
  for (int seed = 0; seed < 4; ++seed) {
    const Loop hole = holeOf(Pattern::random, 1.5, polygon(3, 28), seed);
    EXPECT_EQ(hole.shape.type, ShapeType::free);
    sum += hole.diameter;
  }
  EXPECT_NEAR(sum / 4, 28, 1.2);
}

TEST(Shape, BothEndsOfATubeAreCirclesAcrossItsAxis) {
  Random random(1);
  const auto slanted = [](double turn) { return 50 + 6 * std::cos(turn); };
  const std::vector<Loop> ends = loopsOf(shaken(tube(40, slanted, random), 0.1, random));
  ASSERT_EQ(ends.size(), 2U);
  for (const Loop& end : ends) {
    EXPECT_EQ(end.shape.type, ShapeType::circle);
    EXPECT_NEAR(end.shape.width, 40, 0.2);
    EXPECT_LT(end.shape.center.head<2>().norm(), 0.3);
    EXPECT_GT(std::abs(end.shape.normal.z()), 0.999);
  }
}

TEST(Shape, APartlyScannedBoreDoesNotPullTheCircleOffThePlate) {
  for (const auto& [noise, limit] : {std::pair(0.05, 0.4), std::pair(0.5, 1.0)}) {
    Random random(1);
    Points3 points = lifted(sampled(Pattern::random, 110, disc(40), random));
    const Points3 bore = tube(
        40, [](double turn) { return 12 * std::cos(turn); }, random);
    points.insert(points.end(), bore.begin(), bore.end());
    const Shape shape = holeOf(shaken(points, noise, random)).shape;
    EXPECT_EQ(shape.type, ShapeType::circle);
    EXPECT_NEAR(shape.width, 40, limit);
    EXPECT_LT(shape.center.norm(), limit);
    EXPECT_GT(std::abs(shape.normal.z()), 0.9995);
  }
}

TEST(Shape, TheFootOfANoisyBoreDoesNotNarrowItsHole) {
  constexpr int kPlates = 6;
  double sum = 0;
  for (int seed = 0; seed < kPlates; ++seed) {
    Random random(seed);
    Points3 points = lifted(sampled(Pattern::random, 90, disc(36), random));
    const Points3 bore = tube(
        36, [](double /*turn*/) { return 3; }, random);
    points.insert(points.end(), bore.begin(), bore.end());
    sum += holeOf(shaken(points, 0.4, random)).diameter;
  }
  EXPECT_NEAR(sum / kPlates, 36, 0.7);
}

TEST(Shape, AShortBoreIsMeasuredInItsPlate) {
  Random random(1);
  Points3 points = lifted(sampled(Pattern::random, 60, disc(14), random));
  const Points3 bore = tube(
      14, [](double /*turn*/) { return 6; }, random);
  points.insert(points.end(), bore.begin(), bore.end());
  const Shape shape = holeOf(shaken(points, 0.05, random)).shape;
  EXPECT_EQ(shape.type, ShapeType::circle);
  EXPECT_LT(shape.center.norm(), 0.5);
}

TEST(Shape, HeavyNoiseDoesNotHideACircleFromAbove) {
  Random random(1);
  const Points3 points =
      shaken(lifted(sampled(Pattern::random, 110, disc(40), random)), 2.5, random);
  Options options;
  options.view = View::top;
  const Shape shape = detect(matrixOf(points), options).loops.at(1).shape;
  EXPECT_EQ(shape.type, ShapeType::circle);
  EXPECT_NEAR(shape.width, 40, 1.5);
}

TEST(Shape, AHoleDrilledIntoAPipeIsACircle) {
  Random random(1);
  Points3 points =
      lifted(sampled(Pattern::random, 90, disc(0), random), [](const Eigen::Vector2d& at) {
        return Eigen::Vector3d(40 * std::sin(at.x() / 40), at.y(), 40 * std::cos(at.x() / 40));
      });
  detail::eraseIf(points, [](const Eigen::Vector3d& point) { return point.head<2>().norm() < 15; });
  const Shape shape = holeOf(shaken(points, 0.05, random)).shape;
  EXPECT_EQ(shape.type, ShapeType::circle);
  EXPECT_NEAR(shape.width, 30, 0.5);
  EXPECT_LT(shape.center.head<2>().norm(), 0.4);
}

TEST(Shape, ALobedHoleInARibbedWallIsNoCircle) {
  const Inside lobed = [](const Eigen::Vector2d& at) {
    return at.norm() < 13 * (1 + 0.2 * std::cos(3 * std::atan2(at.y(), at.x())));
  };
  for (const double rib : {20, 30, 45}) {
    Random random(1);
    const auto ribbed = [&](const Eigen::Vector2d& at) {
      return Eigen::Vector3d(at.x(), at.y(), 2 * std::cos(2 * kPi * at.norm() / rib));
    };
    const Points3 points = lifted(sampled(Pattern::random, 90, lobed, random), ribbed);
    EXPECT_EQ(holeOf(shaken(points, 0.05, random)).shape.type, ShapeType::free) << rib;
  }
}

TEST(Shape, DependsOnNeitherThreadsNorTheOrderOfRows) {
  Random random(1);
  const Points3 points = shaken(plate(20000), 0.003, random);
  Options one;
  one.threads = 1;
  const std::vector<Loop> first = loopsOf(points, one), second = loopsOf(shuffled(points, random));
  ASSERT_EQ(first.size(), 4U);
  ASSERT_EQ(second.size(), 4U);
  for (const Loop& loop : first) {
    const Shape &a = loop.shape, &b = second[loop.id].shape;
    EXPECT_TRUE(a.type == b.type && a.center == b.center && a.axis == b.axis &&
                a.length == b.length && a.width == b.width && a.uncertainty == b.uncertainty);
  }
}

TEST(Shape, HolesOfOtherShapesMakeNoLoopAndStayOnTheBoundary) {
  Random random(1);
  const Inside both = [](const Eigen::Vector2d& at) {
    return disc(20)(at - Eigen::Vector2d(20, 20)) || polygon(4, 24)(at + Eigen::Vector2d(20, 20));
  };
  const Matrix<double> points = matrixOf(lifted(sampled(Pattern::grid, 90, both, random)));
  const Result all = detect(points);
  Options options;
  options.shapes = {ShapeType::circle, ShapeType::slot};
  const Result round = detect(points, options);
  ASSERT_EQ(all.loops.size(), 3U);
  ASSERT_EQ(round.loops.size(), 2U);
  EXPECT_EQ(round.loops[1].id, 1);
  EXPECT_EQ(round.loops[1].indices, all.loops[2].indices);
  EXPECT_EQ(round.loop_ids[all.loops[2].indices[0]], 1);
  EXPECT_EQ(round.classes[all.loops[1].indices[0]], PointClass::boundary);
  options.shapes = {ShapeType::free};
  EXPECT_EQ(detect(points, options).note, "No hole has the chosen shape and cause.");
  options.shapes = {static_cast<ShapeType>(9)};
  EXPECT_THROW(detect(points, options), std::invalid_argument);
}

}  // namespace
}  // namespace pcl::lodd::test
