#include <gmock/gmock.h>
#include <pcl/lodd/detect.h>

#include <Eigen/Geometry>
#include <random>

namespace pcl::lodd {
namespace {

using Eigen::Vector3d;
using Cloud = std::vector<Vector3d>;

constexpr double kTurn = 2 * M_PI;

/// Draws one point for each unit of area, so that all lengths are in spacings.
class Sampler {
 public:
  explicit Sampler(unsigned seed = 1) : random_(seed) {}

  double uniform() { return (random_() + 0.5) / 4294967296.0; }
  double normal() { return std::sqrt(-2 * std::log(uniform())) * std::cos(kTurn * uniform()); }

  /// `place` maps the unit square evenly onto a surface of this area.
  template <typename Place>
  void add(double area, const Place& place) {
    for (int i = 0; i < area; ++i) {
      const double u = uniform();
      points.push_back(place(u, uniform()));
    }
  }
  Cloud shaken(double noise) {
    for (Vector3d& point : points) {
      for (double& value : point) value += noise * normal();
    }
    return points;
  }

  Cloud points;

 private:
  std::mt19937 random_;
};

Result facesOf(const Cloud& points, int threads = 0, const Sensor& sensor = {}) {
  Options options;
  options.faces = true;
  options.threads = threads;
  const auto rows = static_cast<Eigen::Index>(points.size());
  return detect(MatrixRef<double>(Eigen::Map<const Matrix<double>>(points[0].data(), rows, 3)),
                options, sensor);
}

/// A block of 90 by 60 by 24, with a through bore of 20 at (25, 30), and one of 16 at (65, 30)
/// that is 10 deep.
Cloud block(double noise = 0.03) {
  const Vector3d size(90, 60, 24);
  Sampler sampler;
  for (int side = 0; side < 6; ++side) {
    sampler.add(size.prod() / size[side % 3], [&](double u, double v) {
      Vector3d point;
      point[side % 3] = side < 3 ? 0 : 1, point[(side + 1) % 3] = u, point[(side + 2) % 3] = v;
      return point.cwiseProduct(size).eval();
    });
  }
  for (Vector3d point : std::exchange(sampler.points, {})) {
    if (point.z() == 24 && std::hypot(point.x() - 65, point.y() - 30) < 8) point.z() = 14;
    if (std::hypot(point.x() - 25, point.y() - 30) > 10) sampler.points.push_back(point);
  }
  for (const Vector3d& bore : {Vector3d(25, 10, 24), Vector3d(65, 8, 10)}) {
    const double x = bore[0], radius = bore[1], depth = bore[2];
    sampler.add(kTurn * radius * depth, [&](double u, double v) {
      return Vector3d(x + radius * std::cos(kTurn * u), 30 + radius * std::sin(kTurn * u),
                      24 - depth * v);
    });
  }
  return sampler.shaken(noise);
}

std::vector<Loop> holesOf(const Result& result) {
  std::vector<Loop> holes;
  std::copy_if(result.loops.begin(), result.loops.end(), std::back_inserter(holes),
               [](const Loop& loop) { return loop.kind == LoopKind::hole; });
  return holes;
}

auto countOf(const Result& result, FaceType type) {
  return std::count_if(result.faces.begin(), result.faces.end(),
                       [&](const Face& face) { return face.type == type; });
}

TEST(Faces, ABlockHasSevenPlanesAndTwoCylindersWithTheirAreas) {
  const Result result = facesOf(block());
  ASSERT_EQ(result.faces.size(), 9U);
  EXPECT_EQ(countOf(result, FaceType::plane), 7);
  EXPECT_EQ(countOf(result, FaceType::cylinder), 2);
  const Face& bottom = result.faces[0];
  EXPECT_NEAR(bottom.area, 90 * 60 - M_PI * 100, 100);
  EXPECT_NEAR(bottom.rms, 0.03, 0.003);
  EXPECT_LT(bottom.normal.value_or(Vector3d::Zero()).z(), -0.9999);
  ASSERT_EQ(bottom.outline.size(), 4U);
  for (const Vector3d& corner : bottom.outline) {
    EXPECT_LT(((corner - Vector3d(45, 30, 0)).cwiseAbs() - Vector3d(45, 30, 0)).norm(), 0.1);
  }
  for (const Face& face : result.faces) {
    for (const int row : face.indices) ASSERT_EQ(result.face_ids[row], face.id);
  }
}

TEST(Faces, ABlocksCreasesRunFromCornerToCornerAndRoundItsBores) {
  const Result result = facesOf(block());
  std::vector<double> straight, round;
  for (const Crease& crease : result.creases) {
    (crease.closed ? round : straight).push_back(crease.length);
    EXPECT_NEAR(crease.angle, 90, 1);
    // Only the floor of the blind bore lies in a groove.
    EXPECT_EQ(crease.convex, !crease.closed || std::abs(crease.points[0].z() - 14) > 1);
  }
  EXPECT_THAT(straight, testing::Pointwise(testing::DoubleNear(0.1),
                                           {90, 90, 90, 90, 60, 60, 60, 60, 24, 24, 24, 24}));
  EXPECT_THAT(round, testing::Pointwise(testing::DoubleNear(0.3),
                                        {kTurn * 10, kTurn * 10, kTurn * 8, kTurn * 8}));
}

TEST(Faces, BoresHaveTheirDiameterReliefDepthAndVolume) {
  const std::vector<Loop> holes = holesOf(facesOf(block()));
  ASSERT_EQ(holes.size(), 3U);
  for (const Loop& mouth : {holes[0], holes[1]}) {
    EXPECT_EQ(mouth.relief, Relief::through);
    EXPECT_NEAR(mouth.shape.width, 20, 0.02);
    EXPECT_NEAR(mouth.depth.value_or(0), 24, 0.02);
    EXPECT_FALSE(mouth.volume);
  }
  EXPECT_NE(holes[0].face, holes[1].face);
  for (const Loop& mouth : holes) EXPECT_GT(mouth.normal.z() * (mouth.center.z() - 12), 11.9);
  EXPECT_EQ(holes[2].relief, Relief::recess);
  EXPECT_LT((holes[2].shape.center - Vector3d(65, 30, 24)).norm(), 0.02);
  EXPECT_NEAR(holes[2].depth.value_or(0), 10, 0.05);
  EXPECT_NEAR(holes[2].volume.value_or(0), M_PI * 64 * 10, 20);
}

TEST(Faces, ACounterboreLeadsThroughHoweverNarrowItsBoreIs) {
  const auto outOf = [](const Vector3d& point) {
    return std::hypot(point.x() - 65, point.y() - 30);
  };
  Sampler sampler;
  sampler.add(kTurn * 3.5 * 14, [](double u, double v) {
    return Vector3d(65 + 3.5 * std::cos(kTurn * u), 30 + 3.5 * std::sin(kTurn * u), 14 * v);
  });
  Cloud points = sampler.shaken(0.03);
  for (const Vector3d& point : block()) {
    if (outOf(point) > 3.5) points.push_back(point);
  }
  const std::vector<Loop> holes = holesOf(facesOf(points));
  ASSERT_EQ(holes.size(), 5U);
  for (const Loop& hole : holes) EXPECT_EQ(hole.relief, Relief::through) << hole.diameter;
  EXPECT_NEAR(holes[2].depth.value_or(0), 24, 0.05);
}

TEST(Faces, APocketsWallsGiveItsSides) {
  Sampler sampler;
  sampler.add(100 * 80, [](double u, double v) {
    const double x = 100 * u - 50, y = 80 * v - 40;
    return Vector3d(x, y, std::abs(x) < 20 && std::abs(y) < 12 ? -10 : 0);
  });
  for (const double side : {-1, 1}) {
    sampler.add(40 * 10,
                [&](double u, double v) { return Vector3d(40 * u - 20, 12 * side, -10 * v); });
    sampler.add(24 * 10,
                [&](double u, double v) { return Vector3d(20 * side, 24 * u - 12, -10 * v); });
  }
  const std::vector<Loop> holes = holesOf(facesOf(sampler.shaken(0.1)));
  ASSERT_EQ(holes.size(), 1U);
  EXPECT_EQ(holes[0].shape.type, ShapeType::rectangle);
  // The edge's own points would give the sides to about a fifth of a spacing.
  EXPECT_NEAR(holes[0].shape.length, 40, 0.1);
  EXPECT_NEAR(holes[0].shape.width, 24, 0.1);
  EXPECT_LT(holes[0].shape.center.norm(), 0.1);
}

TEST(Faces, NoiseOfHalfASpacingLeavesABlockItsFaces) {
  const Result result = facesOf(block(0.5));
  EXPECT_EQ(countOf(result, FaceType::plane), 7);
  EXPECT_EQ(countOf(result, FaceType::cylinder), 2);
  EXPECT_EQ(holesOf(result).size(), 3U);
}

TEST(Faces, AHeapIsARaisedConeAndAGapHasNoDepth) {
  Sampler sampler;
  sampler.add(160 * 100, [](double u, double v) {
    return Vector3d(160 * u, 100 * v,
                    std::max(0.0, 20 - std::hypot(160 * u - 50, 100 * v - 50) * 2 / 3));
  });
  Cloud points;
  for (const Vector3d& point : sampler.shaken(0.05)) {
    if (std::hypot(point.x() - 125, point.y() - 50) > 12) points.push_back(point);
  }
  const Result result = facesOf(points);
  ASSERT_EQ(result.faces.size(), 2U);
  EXPECT_EQ(result.faces[1].type, FaceType::cone);
  EXPECT_NEAR(result.faces[1].angle.value_or(0), std::atan(1.5) * 360 / kTurn, 0.1);
  EXPECT_LT((result.faces[1].center - Vector3d(50, 50, 20)).norm(), 0.1);
  const std::vector<Loop> holes = holesOf(result);
  ASSERT_EQ(holes.size(), 2U);
  EXPECT_EQ(holes[0].relief, Relief::raised);
  EXPECT_NEAR(holes[0].volume.value_or(0) / (M_PI * 900 * 20 / 3), 1, 0.02);
  EXPECT_EQ(holes[1].relief, Relief::gap);
  EXPECT_FALSE(holes[1].depth || holes[1].volume);
}

TEST(Faces, AConeIsOneFaceInAnySampling) {
  for (unsigned seed = 1; seed <= 12; ++seed) {
    Sampler sampler(seed);
    sampler.add(140 * 140, [](double u, double v) {
      return Vector3d(140 * u, 140 * v,
                      std::max(0.0, 40 - std::hypot(140 * u - 70, 140 * v - 70) * 2 / 3));
    });
    const Result result = facesOf(sampler.shaken(0.2));
    EXPECT_EQ(result.faces.size(), 2U) << seed;
    EXPECT_EQ(countOf(result, FaceType::cone), 1) << seed;
  }
}

TEST(Faces, ABallIsOneSphereAndAWaveIsOneFreeFace) {
  Sampler ball, wave;
  ball.add(2 * kTurn * 900, [](double u, double v) {
    const double z = 2 * v - 1, out = 30 * std::sqrt(1 - z * z);
    return Vector3d(out * std::cos(kTurn * u), out * std::sin(kTurn * u), 30 * z);
  });
  wave.add(150 * 150, [](double u, double v) {
    return Vector3d(150 * u, 150 * v, 8 * std::sin(kTurn * u) * std::cos(kTurn * v));
  });
  const Result round = facesOf(ball.shaken(0.05)), free = facesOf(wave.shaken(0.05));
  ASSERT_EQ(round.faces.size(), 1U);
  EXPECT_EQ(round.faces[0].type, FaceType::sphere);
  EXPECT_NEAR(round.faces[0].radius.value_or(0), 30, 0.01);
  EXPECT_NEAR(round.faces[0].area / (2 * kTurn * 900), 1, 0.02);
  ASSERT_EQ(free.faces.size(), 1U);
  EXPECT_EQ(free.faces[0].type, FaceType::free);
  EXPECT_TRUE(round.creases.empty() && free.creases.empty());
}

TEST(Faces, SmoothBumpsHaveNoCreasesBetweenTheirFacets) {
  Sampler sampler;
  sampler.add(150 * 150, [](double u, double v) {
    return Vector3d(150 * u, 150 * v, 3 * std::sin(6 * kTurn * u) * std::sin(5 * kTurn * v));
  });
  const Result result = facesOf(sampler.shaken(0.01));
  ASSERT_FALSE(result.faces.empty());
  EXPECT_GT(result.faces[0].indices.size(), 0.95 * 150 * 150);
  EXPECT_EQ(result.creases.size(), 0U);
}

TEST(Faces, TheStepsOfAVoxelGridAreNoFaces) {
  // Six points for each voxel's face leave no voxel of the surface out.
  Sampler sampler;
  sampler.add(6 * 120 * 100, [](double u, double v) {
    const double x = 120 * u - 60, y = 100 * v;
    return Vector3d(
        Vector3d(x, y, x < 0 ? 0.13 * x + 0.07 * y : 0.07 * y - 0.9 * x).array().round());
  });
  const Result result = facesOf(sampler.points);
  ASSERT_EQ(result.faces.size(), 2U);
  EXPECT_EQ(countOf(result, FaceType::plane), 2);
  ASSERT_EQ(result.creases.size(), 1U);
  EXPECT_NEAR(result.creases[0].angle, (std::atan(0.13) + std::atan(0.9)) * 360 / kTurn, 1);
}

TEST(Faces, ABoxThatWasSampledOnALatticeKeepsItsExactCreases) {
  Cloud points;
  for (int i = 0; i < 41 * 31 * 11; ++i) {
    const Eigen::Array3i at(i % 41, i / 41 % 31, i / (41 * 31));
    if ((at == 0).any() || (at == Eigen::Array3i(40, 30, 10)).any())
      points.emplace_back(at.cast<double>());
  }
  std::vector<double> lengths;
  for (const Crease& crease : facesOf(points).creases) lengths.push_back(crease.length);
  EXPECT_THAT(lengths, testing::Pointwise(testing::DoubleNear(0.01),
                                          {40, 40, 40, 40, 30, 30, 30, 30, 10, 10, 10, 10}));
}

TEST(Faces, TheCloudsNormalsSayWhetherAConeIsAHeapOrAPit) {
  Sampler sampler;
  sampler.add(100 * 100, [](double u, double v) {
    return Vector3d(100 * u, 100 * v,
                    std::max(0.0, 20 - std::hypot(100 * u - 50, 100 * v - 50) * 2 / 3));
  });
  const Cloud points = sampler.shaken(0.05);
  const auto reliefWith = [&](const std::function<double(int)>& sign) {
    Sensor sensor;
    sensor.normals = [&](int row) { return Vector3d(0, 0, sign(row)); };
    return holesOf(facesOf(points, 0, sensor)).at(0).relief;
  };
  EXPECT_EQ(reliefWith([](int) { return -1; }), Relief::recess);
  EXPECT_EQ(reliefWith([](int) { return 1; }), Relief::raised);
  // Normals that were never oriented say nothing, so the outside is up.
  EXPECT_EQ(reliefWith([](int row) { return row % 2 == 0 ? 1 : -1; }), Relief::raised);
}

TEST(Faces, AStrayInLineWithASheetAddsNothingToItsArea) {
  Cloud points = {Vector3d(9000, 0, 0)};
  for (int x = 0; x < 40; ++x) {
    for (int y = 0; y < 40; ++y) points.emplace_back(x, y, 0);
  }
  const Result result = facesOf(points);
  ASSERT_EQ(result.faces.size(), 1U);
  EXPECT_EQ(result.face_ids[0], -1);
  EXPECT_NEAR(result.faces[0].area, 40 * 40, 40);
}

TEST(Faces, PointsThatFillAVolumeHaveNoneAndANoteSaysSo) {
  Sampler sampler;
  sampler.add(20000, [&](double u, double v) { return Vector3d(u, v, sampler.uniform()); });
  for (const Cloud& points : {sampler.points, Cloud(3, Vector3d::Ones())}) {
    const Result result = facesOf(points);
    EXPECT_TRUE(result.faces.empty() && result.creases.empty() && result.loops.empty());
    EXPECT_EQ(result.diagnostics.no_hole, Diagnostics::NoHole::no_faces);
    EXPECT_THAT(result.note, testing::HasSubstr("no faces"));
    EXPECT_THAT(result.face_ids, testing::Each(-1));
  }
}

TEST(Faces, NeitherThreadsNorRowOrderChangeThem) {
  Cloud points = block(0.5);
  const Result first = facesOf(points, 1);
  std::reverse(points.begin(), points.end());
  Result second = facesOf(points, 3);
  std::reverse(second.face_ids.begin(), second.face_ids.end());
  EXPECT_EQ(first.face_ids, second.face_ids);
  ASSERT_EQ(first.creases.size(), second.creases.size());
  for (const Crease& crease : first.creases)
    EXPECT_EQ(crease.points, second.creases[crease.id].points);
}

TEST(Faces, AnotherPoseAndUnitGiveTheSameBores) {
  Cloud points = block();
  const Eigen::AngleAxisd turn(2, Vector3d(1, 2, 3).normalized());
  for (Vector3d& point : points) point = turn * point / 1000 + Vector3d(452000, 4487000, 80);
  const Result result = facesOf(points);
  EXPECT_EQ(result.faces.size(), 9U);
  EXPECT_EQ(result.creases.size(), 16U);
  const std::vector<Loop> holes = holesOf(result);
  ASSERT_EQ(holes.size(), 3U);
  EXPECT_EQ(holes[2].relief, Relief::recess);
  EXPECT_NEAR(holes[2].shape.width, 0.016, 2e-5);
}

TEST(Faces, TwoDimensionsAndRatioMethodsAreRefused) {
  Options options;
  options.faces = true;
  const Matrix<double> flat = Matrix<double>::Random(100, 2),
                       solid = Matrix<double>::Random(100, 3);
  EXPECT_THROW(detect(MatrixRef<double>(flat), options), std::invalid_argument);
  options.method = Method::lodd;
  EXPECT_THROW(detect(MatrixRef<double>(solid), options), std::invalid_argument);
}

}  // namespace
}  // namespace pcl::lodd
