#include <gtest/gtest.h>
#include <pcl/lodd/detect.h>

#include "support/reference.h"
#include "support/shapes.h"

namespace pcl::lodd::test {
namespace {

Options paper(int k = 20, double ratio = 0.1, Method method = Method::lodd) {
  Options options;
  options.method = method;
  options.k = k;
  options.ratio = ratio;
  return options;
}

/// The origin, and then points spread evenly round it.
Matrix<double> wheel(int spokes, int dimensions) {
  Matrix<double> points = Matrix<double>::Zero(spokes + 1, dimensions);
  for (int i = 1; i <= spokes; ++i) {
    points.row(i).head<2>() << std::cos(2 * M_PI * i / spokes), std::sin(2 * M_PI * i / spokes);
  }
  return points;
}

Matrix<double> gaussian(int rows, int dimensions, Random& random) {
  Matrix<double> points(rows, dimensions);
  for (double& value : points.reshaped()) value = random.normal();
  return points;
}

auto marked(const Result& result) {
  return std::count_if(result.classes.begin(), result.classes.end(), isBoundary);
}

TEST(Lodd, EvenDirectionsScoreOneInThePlaneAndSevenEighthsInSpace) {
  EXPECT_NEAR(detect(wheel(5, 2), paper(5)).scores[0], 1, 1e-6);
  EXPECT_NEAR(detect(wheel(5, 3), paper(5)).scores[0], 0.875, 1e-6);
}

TEST(Lodd, OneDirectionScoresZeroAndTwoOpposedScoreTheWeight) {
  Points3 line;
  for (int i = 0; i < 41; ++i) line.emplace_back(i, i, 0);
  const Result result = detect(matrixOf(line), paper());
  EXPECT_NEAR(result.scores[0], 0, 1e-6);
  EXPECT_NEAR(result.scores[20], 0.5, 1e-6);
}

TEST(Lodd, AgreesWithTheReferenceInAnyDimensionAndWithCopies) {
  Random random(1);
  for (const int dimensions : {2, 3, 6, 40}) {
    Matrix<double> points = gaussian(400, dimensions, random);
    points.bottomRows(60) = points.topRows(20).replicate(3, 1).eval();
    Options options = paper(dimensions == 6 ? 9 : 20);
    options.weight = dimensions == 3 ? 0.5 : 0.3;
    const Result result = detect(points, options);
    for (int row = 0; row < points.rows(); ++row) {
      ASSERT_NEAR(result.scores[row],
                  referenceLodd(points, points.row(row), options.k, options.weight), 1e-4)
          << dimensions;
    }
    EXPECT_EQ(result.scores[0], result.scores[340]);
  }
}

TEST(Lodd, DoesNotChangeUnderRotationScalingOrReordering) {
  for (std::uint64_t seed = 1; seed <= 8; ++seed) {
    Random random(seed);
    const Matrix<double> points = matrixOf(sphere(500, random));
    const std::vector<float> scores = detect(points, paper()).scores;
    const Matrix<double> moved = (points * random.rotation()).array() + 1000;
    const auto turned =
        detect(Matrix<double>(moved * std::pow(10, random.uniform(-25, 25))), paper()).scores;
    const auto reversed = detect(Matrix<double>(points.colwise().reverse()), paper()).scores;
    for (std::size_t row = 0; row < scores.size(); ++row) {
      ASSERT_NEAR(turned[row], scores[row], 1e-4) << seed;
    }
    EXPECT_TRUE(std::equal(scores.begin(), scores.end(), reversed.rbegin())) << seed;
  }
}

TEST(Ratio, MarksTheCeilingOfItsShareOfTheValidPoints) {
  Random random(2);
  Matrix<double> points = gaussian(20050, 3, random);
  points.topRows(50).setConstant(NAN);
  for (const auto& [ratio, count] :
       {std::pair(0.07, 1400), {1e-9, 1}, {0.50001, 10001}, {1.0, 20000}}) {
    const Result result = detect(points, paper(20, ratio));
    EXPECT_EQ(marked(result), count);
    EXPECT_EQ(result.classes[0], PointClass::invalid);
  }
}

TEST(Ratio, IsEstimatedFromTheSkinOfEachCluster) {
  // Two squares of 30 x 30 points have 28 x 28 inside each.
  const Matrix<double> square = matrixOf(lifted(gridSquare(30, 30))).leftCols(2);
  Matrix<double> both(1800, 2);
  both << square, square.array() + 5;
  Options options = paper(8, 0.1, Method::alodd);
  EXPECT_NEAR(detect(both, options).ratio, 1 - 28.0 * 28 / 900, 1e-12);
  options.clusters = 1;
  EXPECT_NEAR(detect(both, options).ratio, 1 - std::pow(std::sqrt(1800) - 2, 2) / 1800, 1e-12);
  options.clusters = 1000;
  EXPECT_EQ(detect(both, options).ratio, 0.5);
}

TEST(Baselines, GiveTheValuesOfTheirDefinitions) {
  // With k = 2, the neighbours are 0: 1, 3; 1: 0, 3; 3: 1, 0; 7: 3, 1.
  const Matrix<double> line = matrixOf({{0, 0, 0}, {1, 0, 0}, {3, 0, 0}, {7, 0, 0}});
  EXPECT_EQ(detect(line, paper(2, 0.1, Method::border)).scores, (std::vector<float>{2, 3, 3, 0}));
  EXPECT_NEAR(detect(line, paper(2, 0.1, Method::robp)).scores[0], 1 / (1 + 1 / 4.0) + 1 / 2.0,
              1e-6);
  EXPECT_NEAR(detect(line, paper(2, 0.1, Method::ldiv)).scores[3], 4 / (2.0 * 3), 1e-6);
  EXPECT_NEAR(detect(line.leftCols(2), paper(2, 0.1, Method::dcm)).scores[3], 1, 1e-6);
  EXPECT_NEAR(detect(wheel(6, 2), paper(6, 0.1, Method::dcm)).scores[0], 0, 1e-6);
  // By symmetry each weight is a half.
  EXPECT_EQ(detect(line, paper(2, 0.1, Method::nc)).scores, (std::vector<float>{2, 3, 3, 0}));
  Matrix<double> octahedron(7, 3);
  octahedron << 0, 0, 0, Eigen::Matrix3d::Identity(), -Eigen::Matrix3d::Identity();
  EXPECT_NEAR(detect(octahedron, paper(6, 0.1, Method::dcm)).scores[0], 0, 1e-6);
}

TEST(Baselines, MarkTheOuterPartOfABlob) {
  Random random(4);
  for (const int dimensions : {2, 3, 5}) {
    const Matrix<double> points = gaussian(600, dimensions, random);
    for (const Method method :
         {Method::border, Method::robp, Method::nc, Method::dcm, Method::ldiv}) {
      const Result result = detect(points, paper(20, 0.1, method));
      double radius = 0;
      for (int row = 0; row < points.rows(); ++row) {
        radius += isBoundary(result.classes[row]) ? points.row(row).norm() : 0;
      }
      EXPECT_GT(radius / static_cast<double>(marked(result)), 1.1 * points.rowwise().norm().mean())
          << static_cast<int>(method) << " in " << dimensions;
    }
  }
}

TEST(Detect, GivesFiniteScoresForDegenerateClouds) {
  for (int method = 0; method <= static_cast<int>(Method::ldiv); ++method) {
    for (const int dimensions : {2, 3, 5}) {
      for (const Matrix<double>& points :
           {Matrix<double>(0, dimensions), wheel(0, dimensions), wheel(1, dimensions),
            wheel(4, dimensions), Matrix<double>(Matrix<double>::Ones(100, dimensions))}) {
        const Result result = detect(points, paper(20, 0.1, static_cast<Method>(method)));
        EXPECT_EQ(std::count_if(result.scores.begin(), result.scores.end(),
                                [](float s) { return std::isfinite(s); }),
                  points.rows());
        EXPECT_TRUE(result.loops.empty());
      }
    }
  }
}

TEST(Detect, RefusesOptionsOutOfRange) {
  for (const Options& options : {paper(1), paper(20, 0), paper(20, 1.1), paper(20, NAN)}) {
    EXPECT_THROW(detect(wheel(5, 3), options), std::invalid_argument);
  }
  EXPECT_THROW(detect(Matrix<double>(Matrix<double>::Zero(5, 1))), std::invalid_argument);
}

}  // namespace
}  // namespace pcl::lodd::test
