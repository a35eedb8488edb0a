#include <gmock/gmock.h>
#include <pcl/lodd/detect.h>
#include <pcl/lodd/fill.h>

#include "support/reference.h"
#include "support/scans.h"

namespace pcl::lodd::test {
namespace {

using testing::HasSubstr;
using Region = std::function<bool(const Eigen::Vector3d&)>;
using Distance = std::function<double(const Eigen::Vector3d&)>;

constexpr std::size_t kCount = 40000;
const double kSquareSpacing = std::sqrt(1.0 / kCount);
const double kSphereSpacing = std::sqrt(4 * M_PI / kCount);
const double kCubeSpacing = std::sqrt(6.0 / kCount);
// A tube has a radius of 1 and a length of 2, and so the area of a sphere.
const double kTubeSpacing = kSphereSpacing;

Filling fillAll(const Points3& points, FillOptions options = {}, const Sensor& sensor = {}) {
  Options detector;
  detector.view = options.view;
  const Result result = detect(matrixOf(points), detector, sensor);
  options.view = result.view;
  return fill(matrixOf(points), result.loops, options);
}

Points3 without(Points3 points, const Region& cut) {
  points.erase(std::remove_if(points.begin(), points.end(), cut), points.end());
  return points;
}

Region ball(const Eigen::Vector3d& centre, double radius) {
  return [=](const Eigen::Vector3d& p) { return (p - centre).norm() < radius; };
}

Points3 newPoints(const Filling& filling) {
  Points3 points;
  for (const HolePatch& patch : filling.patches) {
    points.insert(points.end(), patch.points.begin(), patch.points.end());
  }
  return points;
}

Points3 joined(Points3 points, const Points3& more) {
  points.insert(points.end(), more.begin(), more.end());
  return points;
}

double rootMeanSquare(const Points3& points, const Distance& distance) {
  double squares = 0;
  for (const Eigen::Vector3d& p : points) squares += std::pow(distance(p), 2);
  return std::sqrt(squares / static_cast<double>(points.size()));
}

double distanceTo(const Points3& points, const Eigen::Vector3d& place) {
  double least = std::numeric_limits<double>::infinity();
  for (const Eigen::Vector3d& p : points) least = std::min(least, (p - place).norm());
  return least;
}

Points3 tube(Random& random) {
  return lifted(randomSquare(kCount, random), [](const Eigen::Vector2d& p) {
    return Eigen::Vector3d(std::cos(2 * M_PI * p.x()), std::sin(2 * M_PI * p.x()), 2 * p.y() - 1);
  });
}

double offPlane(const Eigen::Vector3d& p) { return p.z(); }
double offWaves(const Eigen::Vector3d& p) { return p.z() - waves(p.head<2>()).z(); }
double offSphere(const Eigen::Vector3d& p) { return p.norm() - 1; }
double offTube(const Eigen::Vector3d& p) { return p.head<2>().norm() - 1; }
double offCube(const Eigen::Vector3d& p) { return (p.array() - 0.5).abs().maxCoeff() - 0.5; }

/// Cuts a region out of `whole`, and expects the filling to give it back within the tolerance.
Filling expectRestored(const Points3& whole, const Region& cut, const Distance& off_surface,
                       double tolerance) {
  const Points3 kept = without(whole, cut);
  FillOptions options;
  options.view = View::surface;
  Filling filling = fillAll(kept, options);
  for (const SkippedHole& hole : filling.skipped) ADD_FAILURE() << hole.reason;
  const Points3 added = newPoints(filling);
  EXPECT_NEAR(static_cast<double>(added.size()) / (whole.size() - kept.size()), 1, 0.12);
  EXPECT_LT(rootMeanSquare(added, off_surface), tolerance);
  EXPECT_TRUE(loopsOfKind(detect(matrixOf(joined(kept, added))), LoopKind::hole).empty());
  return filling;
}

TEST(Fill, ContinuesTheCurvatureOfWaves) {
  Random random(1);
  expectRestored(
      lifted(randomSquare(kCount, random), waves),
      [](const Eigen::Vector3d& p) { return drilled({p.head<2>()}).empty(); }, offWaves,
      0.25 * kSquareSpacing);
}

TEST(Fill, GivesBackADeepCapOfASphereAndTheSideOfACylinder) {
  Random random(1);
  expectRestored(
      sphere(kCount, random), [](const Eigen::Vector3d& p) { return p.x() > 0.5 || p.y() < -0.97; },
      offSphere, 0.01 * kSphereSpacing);
  expectRestored(tube(random), ball({1, 0, 0}, 0.7), offTube, 0.01 * kTubeSpacing);
}

TEST(Fill, ContinuesTheSaddleInsideATorus) {
  Random random(1);
  constexpr double kTube = 0.4;
  Points3 torus;
  while (torus.size() < kCount) {
    const double along = random.uniform(0, 2 * M_PI), around = random.uniform(0, 2 * M_PI);
    const double radius = 1 + kTube * std::cos(around);
    if (random.uniform(0, 1 + kTube) > radius) continue;
    torus.emplace_back(radius * std::cos(along), radius * std::sin(along),
                       kTube * std::sin(around));
  }
  const double spacing = 2 * M_PI * std::sqrt(kTube / kCount);
  expectRestored(
      shaken(torus, 0.05 * spacing, random), ball({1 - kTube, 0, 0}, 0.45),
      [&](const Eigen::Vector3d& p) { return std::hypot(offTube(p), p.z()) - kTube; },
      0.25 * spacing);
}

TEST(Fill, GivesBackTheTipOfACone) {
  Random random(1);
  const Points3 cone = lifted(randomSquare(kCount, random), [](const Eigen::Vector2d& p) {
    return Eigen::Vector3d(p.x() - 0.5, p.y() - 0.5, (p.array() - 0.5).matrix().norm());
  });
  const auto off_cone = [](const Eigen::Vector3d& p) {
    return (p.z() - p.head<2>().norm()) / std::sqrt(2);
  };
  const Filling filling =
      expectRestored(cone, ball({0, 0, 0}, 0.2), off_cone, 0.05 * kSquareSpacing);
  EXPECT_LT(distanceTo(newPoints(filling), {0, 0, 0}), 2 * kSquareSpacing);
}

TEST(Fill, EstimatesTheNoiseAsTheErrorAtAConesTip) {
  const double noise = 0.05 * kSquareSpacing;
  for (int seed = 1; seed <= 8; ++seed) {
    Random random(seed);
    const Points3 cone = lifted(randomSquare(kCount, random), [](const Eigen::Vector2d& p) {
      return Eigen::Vector3d(p.x() - 0.5, p.y() - 0.5, (p.array() - 0.5).matrix().norm());
    });
    const Filling filling = fillAll(shaken(without(cone, ball({0, 0, 0}, 0.15)), noise, random));
    ASSERT_EQ(filling.patches.size(), 1U);
    EXPECT_GT(filling.patches[0].error, noise / 3) << "seed " << seed;
    EXPECT_LT(filling.patches[0].error, 3 * noise) << "seed " << seed;
  }
}

TEST(Fill, KeepsTheEdgeAndTheCornerOfACubeSharp) {
  Random random(1);
  for (const Eigen::Vector3d& centre : Points3{{0.5, 0, 0}, {1, 1, 1}}) {
    const Filling filling =
        expectRestored(cube(kCount, random), ball(centre, 0.25), offCube, 0.02 * kCubeSpacing);
    ASSERT_EQ(filling.patches.size(), 1U);
    EXPECT_EQ(filling.patches[0].kind, PatchKind::sharp);
    EXPECT_LT(distanceTo(filling.patches[0].points, centre), 1.5 * kCubeSpacing);
  }
}

TEST(Fill, FollowsAKerbRoundItsInnerAndOuterEdge) {
  Random random(1);
  const Points3 kerb = lifted(randomSquare(kCount, random), [](const Eigen::Vector2d& p) {
    const double height = std::clamp(p.x() - 0.45, 0.0, 0.1);
    return Eigen::Vector3d(p.x() - 0.45 - height, p.y(), height);
  });
  const auto off_kerb = [](const Eigen::Vector3d& p) {
    return std::min({std::hypot(std::max(p.x(), 0.0), p.z()),
                     std::hypot(std::min(p.x(), 0.0), p.z() - 0.1),
                     std::hypot(p.x(), p.z() - std::clamp(p.z(), 0.0, 0.1))});
  };
  expectRestored(kerb, ball({0, 0.5, 0.05}, 0.15), off_kerb, 0.02 * kSquareSpacing);
}

TEST(Fill, FillsAConcaveHoleAndGoesRoundAnIsland) {
  Random random(2);
  const auto cut = [](const Eigen::Vector3d& p) {
    const double radius = std::hypot(p.x() - 0.7, p.y() - 0.7);
    return (radius > 0.1 && radius < 0.2) ||
           (p.head<2>().minCoeff() > 0.1 && p.head<2>().maxCoeff() < 0.5 &&
            p.head<2>().minCoeff() < 0.2);
  };
  expectRestored(lifted(randomSquare(kCount, random)), cut, offPlane, 0.01 * kSquareSpacing);
}

TEST(Fill, FillsALongDiagonalCrack) {
  Random random(1);
  const auto cut = [](const Eigen::Vector3d& p) {
    return std::abs(p.x() - p.y()) < 0.04 && std::abs(p.x() + p.y() - 1) < 0.8;
  };
  expectRestored(lifted(randomSquare(kCount, random)), cut, offPlane, 0.01 * kSquareSpacing);
}

TEST(Fill, CapsOnlyTheRimThatIsNamed) {
  Random random(1);
  const Points3 points = shaken(tube(random), 0.05 * kTubeSpacing, random);
  EXPECT_TRUE(fillAll(points).patches.empty());
  const Filling filling = fillAll(points, {{1}});
  ASSERT_EQ(filling.patches.size(), 1U);
  const HolePatch& lid = filling.patches[0];
  EXPECT_EQ(lid.kind, PatchKind::cap);
  EXPECT_NEAR(lid.points.size() * std::pow(kTubeSpacing, 2), M_PI, 0.1 * M_PI);
  const double end = std::copysign(1, lid.points[0].z());
  EXPECT_LT(rootMeanSquare(lid.points, [&](const Eigen::Vector3d& p) { return p.z() - end; }),
            0.25 * kTubeSpacing);
  EXPECT_EQ(detect(matrixOf(joined(points, lid.points))).loops.size(), 1U);
}

TEST(Fill, ClosesANamedRimAsItsSurfaceGoesOn) {
  Random random(1);
  const Points3 bowl = without(sphere(kCount, random), [](const auto& p) { return p.z() > 0; });
  const Filling filling = fillAll(bowl, {{0}});
  ASSERT_EQ(filling.patches.size(), 1U);
  EXPECT_LT(rootMeanSquare(filling.patches[0].points, offSphere), 0.05 * kSphereSpacing);
  EXPECT_LT(distanceTo(filling.patches[0].points, {0, 0, 1}), kSphereSpacing);
}

TEST(Fill, LaysNoPatchOnAnother) {
  const Matrix<double> points = matrixOf(plate(kCount));
  std::vector<Loop> loops = detect(points).loops;
  loops.push_back(loops.at(1));
  loops.back().id = 4;
  const Filling filling = fill(points, loops);
  EXPECT_EQ(filling.patches.size(), 3U);
  ASSERT_EQ(filling.skipped.size(), 1U);
  EXPECT_EQ(filling.skipped[0].loop_id, 4);
}

TEST(Fill, MeetsAnEdgeThatCurlsUp) {
  Random random(1);
  const auto lip = [](const Eigen::Vector2d& p) {
    return Eigen::Vector3d(p.x(), p.y(),
                           0.015 * std::exp((0.04 - (p.array() - 0.5).matrix().norm()) / 0.01));
  };
  const Points3 points = lifted(drilled(gridSquare(201, 201), {{{0.5, 0.5}, 0.04}}), lip);
  const Points3 added = newPoints(fillAll(points));
  ASSERT_FALSE(added.empty());
  // The lip is three spacings high, and the plane of the sheet would miss it.
  for (const Eigen::Vector3d& p : added) EXPECT_GT(p.z(), 0.015 - 1.5 * kSquareSpacing);
}

TEST(Fill, TakesTheChosenHoles) {
  const Points3 points = plate(kCount);
  const Filling named = fillAll(points, {{2}});
  ASSERT_EQ(named.patches.size(), 1U);
  EXPECT_EQ(named.patches[0].loop_id, 2);
  EXPECT_EQ(fillAll(points, {{}, 0.15}).patches.size(), 1U);
  EXPECT_THROW(fillAll(points, {{9}}), std::invalid_argument);
  EXPECT_THROW(fill(matrixOf(plate(100)), detect(matrixOf(points)).loops), std::invalid_argument);
}

TEST(Fill, LaysNoCapOnTheSheetThatItsRimSurrounds) {
  const Filling filling = fillAll(plate(kCount), {{0}});
  EXPECT_TRUE(filling.patches.empty());
  ASSERT_EQ(filling.skipped.size(), 1U);
  EXPECT_THAT(filling.skipped[0].reason, HasSubstr("no room"));
}

TEST(Fill, StaysOutsideAPipeThatRunsThroughTheHole) {
  Random random(1);
  constexpr double kRadius = 0.05;
  Points3 points = without(lifted(randomSquare(kCount, random)), ball({0.5, 0.5, 0}, 0.2));
  points = joined(points, lifted(randomSquare(kCount / 8, random), [](const Eigen::Vector2d& p) {
                    return Eigen::Vector3d(0.5 + kRadius * std::cos(2 * M_PI * p.x()),
                                           0.5 + kRadius * std::sin(2 * M_PI * p.x()),
                                           0.4 * p.y() - 0.2);
                  }));
  const Points3 added = newPoints(fillAll(points));
  EXPECT_NEAR(distanceTo(added, {0.5, 0.5, 0}), kRadius + 2 * kSquareSpacing, 1.5 * kSquareSpacing);
}

TEST(Fill, EstimatesItsErrorWithinAFactorOfThree) {
  Random random(1);
  const auto bumps = [](const Eigen::Vector2d& p) {
    return Eigen::Vector3d(p.x(), p.y(),
                           0.01 * std::sin(23 * p.x() + 9 * p.y()) * std::cos(19 * p.y()) +
                               0.003 * std::sin(41 * p.x() - 33 * p.y()));
  };
  std::vector<Disc> holes;
  for (const Eigen::Vector2d& place : gridSquare(5, 4)) {
    holes.push_back({0.12 + 0.76 * place.array(), random.uniform(0.03, 0.05)});
  }
  constexpr double kNoise = 2.5e-4;
  const Filling filling =
      fillAll(shaken(lifted(drilled(randomSquare(kCount, random), holes), bumps), kNoise, random));
  ASSERT_EQ(filling.patches.size(), holes.size());
  const auto honest = [&](const HolePatch& patch) {
    const double truth = rootMeanSquare(patch.points, [&](const Eigen::Vector3d& p) {
      return std::hypot(p.z() - bumps(p.head<2>()).z(), kNoise);
    });
    return patch.error < 3 * truth && truth < 3 * patch.error;
  };
  EXPECT_GE(std::count_if(filling.patches.begin(), filling.patches.end(), honest), 18);
}

TEST(Fill, LeavesAHoleOpenIfItsErrorIsAboveTheLimit) {
  Random random(1);
  constexpr double kNoise = 0.001;
  const Points3 points = shaken(plate(kCount), kNoise, random);
  FillOptions options;
  options.max_error = 2 * kNoise;
  EXPECT_EQ(fillAll(points, options).patches.size(), 3U);
  options.max_error = kNoise / 2;
  const Filling filling = fillAll(points, options);
  ASSERT_EQ(filling.skipped.size(), 3U);
  EXPECT_THAT(filling.skipped[0].reason, HasSubstr("above the limit of 0.0005"));
  options.max_error = -1;
  EXPECT_THROW(fillAll(points, options), std::invalid_argument);
}

TEST(Fill, FillsThePondsOfAWoodedTileAtTheHeightOfTheGround) {
  Random random(1);
  const Filling filling = fillAll(aerialTile(40, 0, random));
  ASSERT_EQ(filling.patches.size(), 3U);
  for (const HolePatch& patch : filling.patches) {
    EXPECT_EQ(patch.kind, PatchKind::terrain);
    // The hills are 10 m from crest to trough, and the trees 18 m high.
    EXPECT_LT(rootMeanSquare(patch.points, [](const auto& p) { return 100 * offWaves(p / 100); }),
              1);
  }
}

TEST(Fill, FillsAShadowOnTheWallAndNotAcrossTheJumpInDepth) {
  // A flap that is hinged on the wall along its lower edge, and leans toward the camera.
  constexpr int kWidth = 320;
  const Points3 frame = depthFrame(kWidth, 240, [](int column, int row) {
    return column > 80 && column < 160 && row > 60 && row < 120 ? 3 - 0.02 * (120 - row) : 3.0;
  });
  const Sensor sensor{Eigen::Vector3d::Zero(), kWidth};
  const Filling blind = fillAll(frame, {}, sensor);
  EXPECT_TRUE(blind.patches.empty());
  EXPECT_EQ(blind.skipped.size(), 1U);

  FillOptions options;
  options.viewpoint = sensor.viewpoint;
  const Points3 added = newPoints(fillAll(frame, options, sensor));
  // The flap hides 79 by 59 pixels. Those near its hinge are too close to the wall to be a jump.
  EXPECT_THAT(added.size(), testing::AllOf(testing::Gt(79 * 40), testing::Lt(79 * 59)));
  EXPECT_LT(rootMeanSquare(added, [](const auto& p) { return p.z() - 3; }), 1e-3);
}

TEST(Fill, DoesNotDependOnTheThreads) {
  const Points3 points = plate(kCount, 1, waves);
  FillOptions one, three;
  one.threads = 1;
  three.threads = 3;
  const Points3 added = newPoints(fillAll(points, one));
  EXPECT_FALSE(added.empty());
  EXPECT_TRUE(added == newPoints(fillAll(points, three)));
}

}  // namespace
}  // namespace pcl::lodd::test
