#include <gmock/gmock.h>
#include <pcl/lodd/detect.h>

#include <Eigen/Geometry>
#include <map>
#include <set>

#include "geometry/polygon.h"
#include "support/reference.h"
#include "support/shapes.h"

namespace pcl::lodd::test {
namespace {

constexpr std::size_t kPlatePoints = 40000;
constexpr double kSpacing = 0.005;

/// A way to sample the plate with three holes, and how far a marked point may be from an edge.
struct Sampling {
  std::string name;
  double tolerance;
  Points3 (*make)(Random&);
  friend std::ostream& operator<<(std::ostream& out, const Sampling& sampling) {
    return out << sampling.name;
  }
};

Points3 randomPlate(Random& random, const Lift& lift = flat) {
  return lifted(drilled(randomSquare(kPlatePoints, random)), lift);
}

const std::vector<Sampling> kSamplings = {
    {"Random", 4 * kSpacing, [](Random& r) { return randomPlate(r); }},
    {"Grid", 2 * kSpacing, [](Random&) { return lifted(drilled(gridSquare(201, 201))); }},
    {"ScanLines", 0.025,
     [](Random& r) { return shaken(lifted(drilled(gridSquare(1500, 80)), waves), 1e-4, r); }},
    {"ExactScanLines", 0.025, [](Random&) { return lifted(drilled(gridSquare(2000, 80))); }},
    {"ThickLayer", 6 * kSpacing,
     [](Random& r) {
       return lifted(drilled(randomSquare(4 * kPlatePoints, r)), [&](const Eigen::Vector2d& p) {
         return Eigen::Vector3d(p.x(), p.y(), 3 * kSpacing * r.normal());
       });
     }},
    {"Noisy", 8 * kSpacing,
     [](Random& r) { return shaken(randomPlate(r, waves), 1.2 * kSpacing, r); }},
    {"DensityStep", 6 * kSpacing,
     [](Random& r) {
       Points2 places = randomSquare(kPlatePoints / 2, r);
       for (const Eigen::Vector2d& p : randomSquare(kPlatePoints, r)) {
         places.emplace_back(0.3 * p.x(), p.y());
       }
       return lifted(drilled(places));
     }},
    {"Repeated", 4 * kSpacing,
     [](Random& r) {
       Points3 points;
       for (const Eigen::Vector3d& p : randomPlate(r)) {
         points.insert(points.end(), 1 + r.below(4), p);
       }
       return points;
     }},
    {"Terraces", 4 * kSpacing,
     [](Random& r) {
       return lifted(drilled(gridSquare(201, 201)), [&](const Eigen::Vector2d& p) {
         return Eigen::Vector3d(
             p.x(), p.y(),
             4 * kSpacing *
                 std::round((0.4 * p.x() + 0.3 * p.y()) / (4 * kSpacing) + 0.15 * r.normal()));
       });
     }},
};

double distanceToEdge(const Eigen::Vector2d& p) {
  double distance = std::abs(std::min(p.minCoeff(), 1 - p.maxCoeff()));
  for (const Disc& hole : threeHoles()) {
    distance = std::min(distance, std::abs((p - hole.centre).norm() - hole.radius));
  }
  return distance;
}

void expectSimpleAndCounterClockwise(const Loop& loop, const Matrix<double>& points) {
  detail::Polygon polygon;
  for (const int row : loop.indices) {
    polygon.emplace_back(detail::planeAxes(loop.normal) *
                         (points.row(row).transpose() - loop.center));
  }
  double area = 0;
  for (std::size_t i = 0, n = polygon.size(); i < n; ++i) {
    area +=
        (polygon[i].x() * polygon[(i + 1) % n].y() - polygon[i].y() * polygon[(i + 1) % n].x()) / 2;
    for (std::size_t j = i + 2; j < n - (i == 0 ? 1 : 0); ++j) {
      ASSERT_FALSE(detail::crosses(polygon[i], polygon[i + 1], polygon[j], polygon[(j + 1) % n]))
          << i << " " << j;
    }
  }
  EXPECT_NEAR(area, loop.area, 1e-6 * loop.area);
  EXPECT_EQ(std::set(loop.indices.begin(), loop.indices.end()).size(), loop.indices.size());
}

class AnySampling : public testing::TestWithParam<Sampling> {};

TEST_P(AnySampling, GivesThePlatesRimAndThreeHolesAndNothingElse) {
  Random random(7);
  const Matrix<double> points = matrixOf(shuffled(GetParam().make(random), random));
  const Matrix<double> turned = points * random.rotation();
  const Result result = detect(turned);
  ASSERT_EQ(result.loops.size(), 4U);
  EXPECT_EQ(result.loops[0].kind, LoopKind::rim);
  for (const Loop& loop : result.loops) {
    EXPECT_TRUE(loop.closed);
    EXPECT_EQ(result.loop_ids[loop.indices[0]], loop.id);
    expectSimpleAndCounterClockwise(loop, turned);
    if (loop.id == 0) continue;
    EXPECT_EQ(result.classes[loop.indices[0]], PointClass::hole);
    EXPECT_NEAR(loop.diameter, 2 * threeHoles()[loop.id - 1].radius, GetParam().tolerance);
  }
  for (int row = 0; row < points.rows(); ++row) {
    ASSERT_TRUE(!isBoundary(result.classes[row]) ||
                distanceToEdge(points.row(row).head<2>()) < GetParam().tolerance)
        << row;
  }
}

INSTANTIATE_TEST_SUITE_P(Auto, AnySampling, testing::ValuesIn(kSamplings),
                         testing::PrintToStringParamName());

TEST(Auto, MeasuresARoundHoleInTwoDimensionsAndFarFromTheOrigin) {
  const Matrix<double> near = matrixOf(plate(kPlatePoints)).leftCols(2);
  const Eigen::RowVector2d offset(500000.123, 5400000.456);
  const Result result = detect(Matrix<double>(near.rowwise() + offset));
  const Result at_origin = detect(near);
  ASSERT_EQ(result.loops.size(), 4U);
  const Loop& hole = result.loops[1];
  const auto [centre, radius] = threeHoles()[0];
  EXPECT_LT((hole.center.head<2>() - offset.transpose() - centre).norm(), kSpacing);
  EXPECT_NEAR(hole.diameter, 2 * radius, kSpacing);
  EXPECT_NEAR(hole.perimeter / (2 * M_PI * radius), 1.05, 0.1);
  EXPECT_NEAR(hole.area / (M_PI * radius * radius), 1.03, 0.04);
  EXPECT_NEAR(hole.normal.z(), 1, 1e-9);
  EXPECT_EQ(result.loop_ids, at_origin.loop_ids);
}

TEST(Auto, NoiseOfHalfASpacingNarrowsAHoleByLessThanOneOnAverage) {
  // A loop through the innermost points would lose a deviation and a half on each side.
  constexpr int kPlates = 5;
  Random random(6);
  double loss = 0;
  for (int i = 0; i < kPlates; ++i) {
    const Result result = detect(matrixOf(shaken(randomPlate(random), kSpacing / 2, random)));
    ASSERT_EQ(result.loops.size(), 4U);
    for (const Loop& hole : loopsOfKind(result, LoopKind::hole)) {
      loss += 2 * threeHoles()[hole.id - 1].radius - hole.diameter;
    }
  }
  EXPECT_NEAR(loss / (3 * kPlates), 0, kSpacing);
}

TEST(Auto, IsTheSameForAnyOrderUnitThreadCountAndInstructionSet) {
  Random random(2);
  const Matrix<double> points =
      matrixOf(shaken(plate(kPlatePoints, 2, waves), kSpacing / 2, random));
  const Result usual = detect(points);
  const Result reversed = detect(Matrix<double>(points.colwise().reverse()));
  EXPECT_TRUE(std::equal(usual.loop_ids.begin(), usual.loop_ids.end(), reversed.loop_ids.rbegin()));
  EXPECT_EQ(detect(Matrix<double>(points * 0x1p-40)).loop_ids, usual.loop_ids);
  Options options;
  options.threads = 1;
  forEachSimdTarget([&](const char* target) {
    const Result result = detect(points, options);
    EXPECT_EQ(result.scores, usual.scores) << target;
    EXPECT_EQ(result.loop_ids, usual.loop_ids) << target;
    options.threads += 2;
  });
}

TEST(Auto, KeepsItsHolesWhenInteriorPointsAreAdded) {
  Points3 points = plate(kPlatePoints);
  const Result before = detect(matrixOf(points));
  for (int i = 0; i < 20; ++i) points.emplace_back(0.6 + 0.01 * i, 0.15, 0);
  const Result after = detect(matrixOf(points));
  ASSERT_EQ(after.loops.size(), before.loops.size());
  for (const Loop& loop : after.loops) EXPECT_EQ(loop.indices, before.loops[loop.id].indices);
}

TEST(Auto, FindsEachFaceOfAThinWall) {
  Points3 points = plate(kPlatePoints);
  for (const Eigen::Vector3d& p : plate(kPlatePoints, 2))
    points.emplace_back(p.y(), p.x(), 6 * kSpacing);
  Random random(8);
  for (const double noise : {0.0, 0.4 * kSpacing}) {
    const Result result = detect(matrixOf(shaken(points, noise, random)));
    EXPECT_EQ(loopsOfKind(result, LoopKind::hole).size(), 6U) << noise;
    EXPECT_EQ(loopsOfKind(result, LoopKind::rim).size(), 2U) << noise;
    for (const Loop& loop : result.loops) EXPECT_TRUE(loop.closed) << noise;
  }
}

TEST(Auto, CallsFloatingPointsStraysAndMakesNoLoopOfThem) {
  Random random(3);
  Points3 points = plate(kPlatePoints);
  const auto surface = static_cast<std::ptrdiff_t>(points.size());
  for (int i = 0; i < 100; ++i) {
    const double z = random.uniform(0.02, 0.3), y = random.uniform(), x = random.uniform();
    points.emplace_back(x, y, z);
  }
  const Result result = detect(matrixOf(points));
  EXPECT_EQ(result.loops.size(), 4U);
  EXPECT_EQ(std::count(result.classes.begin(), result.classes.begin() + surface, PointClass::stray),
            0);
  EXPECT_EQ(std::count(result.classes.begin() + surface, result.classes.end(), PointClass::stray),
            100);
}

TEST(Auto, FindsAHoleFiveSamplesWideInAGrid) {
  const Result result =
      detect(matrixOf(lifted(drilled(gridSquare(101, 101), {{{0.503, 0.497}, 0.025}}))));
  EXPECT_EQ(loopsOfKind(result, LoopKind::hole).size(), 1U);
}

TEST(Auto, CallsATubesEndsRims) {
  Random random(4);
  const Result result =
      detect(matrixOf(lifted(randomSquare(20000, random), [](const Eigen::Vector2d& p) {
        return Eigen::Vector3d(0.2 * std::cos(2 * M_PI * p.x()), 0.2 * std::sin(2 * M_PI * p.x()),
                               p.y());
      })));
  ASSERT_EQ(loopsOfKind(result, LoopKind::rim).size(), 2U);
  EXPECT_NEAR(result.loops[0].diameter, 0.4, 0.005);
}

TEST(Auto, TakesNoBendForADepthStepAndSoFollowsATubesEndsClosely) {
  constexpr double kRadius = 40, kLength = 60;  // In spacings.
  std::size_t on_ends = 0, astray = 0;
  for (int seed = 1; seed <= 8; ++seed) {
    Random random(seed);
    const Points3 tube = lifted(randomSquare(15080, random), [&](const Eigen::Vector2d& p) {
      return Eigen::Vector3d(kRadius * std::cos(2 * M_PI * p.x()),
                             kRadius * std::sin(2 * M_PI * p.x()), kLength * (p.y() - 0.5));
    });
    for (const Loop& loop : detect(matrixOf(tube)).loops) {
      on_ends += loop.indices.size();
      for (const int row : loop.indices) astray += std::abs(tube[row].z()) < kLength / 2 - 3;
    }
  }
  EXPECT_GT(on_ends, 2000U);
  EXPECT_LT(astray, on_ends / 100);
}

TEST(Auto, ExplainsAnEmptyResult) {
  Random random(5);
  Points3 solid, helix;
  for (int i = 0; i < 20000; ++i) {
    solid.push_back({random.uniform(), random.uniform(), random.uniform()});
    helix.emplace_back(std::cos(i * 1e-3), std::sin(i * 1e-3), i * 3e-4);
  }
  const std::multimap<std::string, Points3> clouds = {
      {"no hole wider", sphere(kPlatePoints, random)},
      {"no hole wider", cube(kPlatePoints, random)},
      {"alodd", solid},
      {"curve", helix},
      {"few", sphere(10, random)}};
  for (const auto& [word, points] : clouds) {
    const Result result = detect(matrixOf(points));
    EXPECT_THAT(result.note, testing::HasSubstr(word));
    EXPECT_TRUE(std::none_of(result.classes.begin(), result.classes.end(), isBoundary)) << word;
  }
}

TEST(Auto, ObeysTheDiameterLimitsAndTheSensitivity) {
  Options options;
  options.min_diameter = 0.17;
  options.max_diameter = 0.25;
  const std::vector<Loop> holes =
      loopsOfKind(detect(matrixOf(plate(kPlatePoints)), options), LoopKind::hole);
  ASSERT_EQ(holes.size(), 1U);
  EXPECT_NEAR(holes[0].diameter, 0.2, kSpacing);

  const Matrix<double> pricked = matrixOf(
      lifted(drilled(gridSquare(101, 101), {{{0.305, 0.305}, 0.01}, {{0.7, 0.7}, 0.026}})));
  options = {};
  for (const auto& [sensitivity, count] : {std::pair(0.25, 0U), {1.0, 1U}, {4.0, 2U}}) {
    options.sensitivity = sensitivity;
    EXPECT_EQ(loopsOfKind(detect(pricked, options), LoopKind::hole).size(), count) << sensitivity;
  }
}

TEST(RatioMethods, MakeLoopsOfTheirOwnPoints) {
  const Matrix<double> points = matrixOf(plate(kPlatePoints));
  Options options;
  options.method = Method::lodd;
  options.ratio = 0.03;
  const Result result = detect(points, options);
  EXPECT_EQ(loopsOfKind(result, LoopKind::hole).size(), 3U);
  EXPECT_EQ(std::count_if(result.classes.begin(), result.classes.end(), isBoundary),
            std::lround(std::ceil(0.03 * points.rows())));
}

TEST(Polygon, InscribesTheWidestCircleOfAConcaveShape) {
  // In an L with arms 1 wide, the circle touches both outer walls and the inner corner.
  EXPECT_NEAR(detail::inscribedRadius({{0, 0}, {5, 0}, {5, 1}, {1, 1}, {1, 5}, {0, 5}}),
              2 - std::sqrt(2), 2e-3);
  EXPECT_NEAR(detail::inscribedRadius({{0, 0}, {100, 0}, {100, 1}, {0, 1}}), 0.5, 2e-3);
}

}  // namespace
}  // namespace pcl::lodd::test
