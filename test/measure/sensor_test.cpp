// Shapes and causes in simulated scans. The sensor looks along x, and lengths are in metres.
#include <gtest/gtest.h>
#include <pcl/lodd/detect.h>

#include "core/statistics.h"
#include "support/reference.h"
#include "support/shapes.h"

namespace pcl::lodd::test {
namespace {

constexpr int kWidth = 240;
constexpr int kHeight = 180;
constexpr double kFocal = 240;

/// The x at which a ray (1, y, z) ends, or NaN.
using Depth = std::function<double(double y, double z)>;

Points3 camera(const Depth& depth, double noise = 0.002) {
  Random random(1);
  Points3 points;
  for (int row = 0; row < kHeight; ++row) {
    for (int column = 0; column < kWidth; ++column) {
      const Eigen::Vector3d ray(1, (119.3 - column) / kFocal, (89.6 - row) / kFocal);
      points.emplace_back((depth(ray.y(), ray.z()) + noise * random.normal()) * ray);
    }
  }
  return points;
}

/// An unorganised scan, with rings 1.5 degrees apart, that loses one return in 300.
Points3 lidar(const Depth& depth, Random& random) {
  constexpr double kDegree = detail::kPi / 180;
  const double phase = random.uniform();
  Points3 points;
  for (int column = -150; column < 150; ++column) {
    for (int ring = -12; ring < 12; ++ring) {
      const double azimuth = 0.2 * kDegree * (column + phase),
                   elevation = 1.5 * kDegree * (ring + phase);
      const Eigen::Vector3d ray(1, std::tan(azimuth), std::tan(elevation) / std::cos(azimuth));
      const double x = depth(ray.y(), ray.z()) + 0.008 * random.normal();
      if (random.below(300) != 0 && std::isfinite(x)) points.emplace_back(x * ray);
    }
  }
  return points;
}

std::vector<Loop> holesOf(const Points3& points, int width, Options options = {}) {
  if (width == 0) options.view = View::sensor;
  return loopsOfKind(detect(matrixOf(points), options, {{0, 0, 0}, width}), LoopKind::hole);
}

/// A wall 2 m away with three rectangles of 0.3 by 0.44: a hatch, a black patch and a shadow.
double threeCauses(double y, double z) {
  if (std::abs(2 * z) > 0.22 || std::abs(std::remainder(2 * y, 0.6)) > 0.15) return 2;
  return 2 * y > 0.3 ? 3 : 2 * y < -0.3 ? 1.2 : NAN;
}

TEST(Cause, TellsAHatchABlackPatchAndAShadowApart) {
  const Points3 frame = camera(threeCauses);
  for (const int width : {kWidth, 0}) {
    const std::vector<Loop> holes = holesOf(frame, width);
    ASSERT_EQ(holes.size(), 3U);
    for (const Loop& hole : holes) {
      const double y = hole.shape.center.y();
      EXPECT_EQ(hole.cause, y > 0.3 ? Cause::opening : y < -0.3 ? Cause::shadow : Cause::no_return);
      EXPECT_EQ(hole.shape.type, ShapeType::rectangle);
      // A side that runs along the pixels is anywhere within one of them, which is 8 mm.
      EXPECT_NEAR(hole.shape.length, 0.44, 2 / kFocal);
      EXPECT_NEAR(hole.shape.width, 0.3, 2 * hole.shape.uncertainty);
      EXPECT_LT(hole.shape.uncertainty, 0.005);
    }
  }
}

TEST(Cause, HolesOfOtherCausesMakeNoLoop) {
  Options options;
  options.causes = {Cause::shadow};
  const std::vector<Loop> holes = holesOf(camera(threeCauses), kWidth, options);
  ASSERT_EQ(holes.size(), 1U);
  EXPECT_NEAR(holes[0].shape.center.y(), -0.6, 0.01);
}

TEST(Cause, ABoxAndTheLipOfAPitCastShadowsThatNoRayPassesThrough) {
  // The camera looks down at 30 degrees on a floor that it meets 2 m ahead. A square of 0.5 m there
  // is raised or lowered.
  const Eigen::Vector3d up(-0.5, 0, std::sqrt(0.75)), ahead(std::sqrt(0.75), 0, 0.5);
  for (const double height : {0.25, -0.4}) {
    const auto depth = [&](double y, double z) {
      const Eigen::Vector3d ray(1, y, z);
      const double floor = -1 / up.dot(ray), level = (height - 1) / up.dot(ray);
      const double enters = 1.5 / ahead.dot(ray);
      const double leaves = std::min(2 / ahead.dot(ray), 0.25 / std::abs(y));
      const double met = height > 0 ? std::max(enters, level) : floor;
      if (met < enters || met > std::min(leaves, floor)) return floor;
      return height > 0 ? met : std::min(leaves, level);
    };
    const std::vector<Loop> holes = holesOf(camera(depth), kWidth);
    ASSERT_EQ(holes.size(), 1U) << height;
    EXPECT_EQ(holes[0].cause, Cause::shadow) << height;
    EXPECT_TRUE(holes[0].depth_step) << height;
  }
}

TEST(Cause, NeedsAViewpointInAnyView) {
  const Matrix<double> points = matrixOf(plate(20000));
  Options options;
  options.view = View::surface;
  EXPECT_EQ(detect(points, options).loops.at(1).cause, Cause::unknown);
  EXPECT_EQ(detect(points, options, {{0.5, 0.5, 2}, 0}).loops.at(1).cause, Cause::no_return);
  options.causes = {Cause::opening};
  EXPECT_NE(detect(points, options).note.find("viewpoint"), std::string::npos);
}

TEST(SensorShape, FourRingsOfALidarPlaceACircleWithinMillimetres) {
  for (int seed = 0; seed < 12; ++seed) {
    Random random(seed);
    const double behind = seed % 2 == 0 ? 3.5 : NAN;
    const auto board = [&](double y, double z) {
      return std::hypot(2.2 * y - 0.3, 2.2 * z - 0.1) < 0.12 ? behind : 2.2;
    };
    const std::vector<Loop> holes = holesOf(lidar(board, random), 0);
    ASSERT_EQ(holes.size(), 1U) << seed;
    EXPECT_EQ(holes[0].shape.type, ShapeType::circle) << seed;
    EXPECT_EQ(holes[0].cause, seed % 2 == 0 ? Cause::opening : Cause::no_return) << seed;
    // The rings are 58 mm apart, and their points 8 mm.
    EXPECT_LT((holes[0].shape.center - Eigen::Vector3d(2.2, 0.3, 0.1)).norm(), 0.006) << seed;
    EXPECT_NEAR(holes[0].diameter, 0.24, 0.006) << seed;
  }
}

TEST(SensorShape, ASquareUnderALidarIsNoCircle) {
  for (int seed = 0; seed < 12; ++seed) {
    Random random(seed);
    const auto board = [](double y, double z) {
      return std::max(std::abs(2.2 * y - 0.3), std::abs(2.2 * z)) < 0.12 ? 3.5 : 2.2;
    };
    EXPECT_EQ(holesOf(lidar(board, random), 0).at(0).shape.type, ShapeType::rectangle) << seed;
  }
}

TEST(SensorShape, AWindowIsMeasuredInItsWallAndNotAtTheBackOfItsReveal) {
  for (const double behind : {4.0, double{NAN}}) {
    const auto window = [&](double y, double z) {
      if (std::abs(2 * y - 0.55) > 0.25 || std::abs(2 * z - 0.2) > 0.35) return 2.0;
      const double reveal = std::min(0.8 / y, (z > 0 ? 0.55 : -0.15) / z);
      return reveal < 2.2 ? reveal : behind;
    };
    const Shape shape = holesOf(camera(window, 0.004), kWidth).at(0).shape;
    EXPECT_EQ(shape.type, ShapeType::rectangle);
    EXPECT_LT((shape.center - Eigen::Vector3d(2, 0.55, 0.2)).norm(), 0.006);
    EXPECT_NEAR(shape.length, 0.7, 0.01);
    EXPECT_NEAR(shape.width, 0.5, 0.01);
    EXPECT_LT(shape.normal.x(), -0.9999);
  }
}

TEST(SensorShape, FlyingPointsDoNotWidenAHole) {
  // Each pixel's depth is the mean over its square, which would widen the hole by more than one.
  const auto mixed = [](double y, double z) {
    double sum = 0;
    for (const Eigen::Vector2d& at : gridSquare(5, 5)) {
      const Eigen::Vector2d ray = Eigen::Vector2d(y, z) + (at - Eigen::Vector2d(0.5, 0.5)) / kFocal;
      sum += 2 * ray.norm() < 0.2 ? 3 : 2;
    }
    return sum / 25;
  };
  const Shape shape = holesOf(camera(mixed), kWidth).at(0).shape;
  EXPECT_EQ(shape.type, ShapeType::circle);
  EXPECT_NEAR(shape.width, 0.4, 0.3 * 2 / kFocal);
}

}  // namespace
}  // namespace pcl::lodd::test
