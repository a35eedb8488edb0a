#include <gmock/gmock.h>
#include <pcl/lodd/detect.h>

#include "support/reference.h"
#include "support/scans.h"

namespace pcl::lodd::test {
namespace {

std::vector<double> sixteenRings() {
  std::vector<double> elevations;
  for (int degrees = -15; degrees <= 15; degrees += 2) elevations.push_back(degrees);
  return elevations;
}

/// How many of the board's holes are found at about their place and size.
int boardHolesIn(const Result& result, const Eigen::Matrix3d& turn = Eigen::Matrix3d::Identity(),
                 const Eigen::Vector3d& shift = Eigen::Vector3d::Zero()) {
  int found = 0;
  for (const Loop& hole : loopsOfKind(result, LoopKind::hole)) {
    for (const Eigen::Vector3d& centre : boardHoles()) {
      const bool in_place = (hole.center - turn * centre - shift).norm() < 0.05;
      found += in_place && std::abs(hole.diameter - 0.24) < 0.06 ? 1 : 0;
    }
  }
  return found;
}

TEST(SensorView, FindsHolesThatOnlyThreeRingsCross) {
  Random random(1);
  const Matrix<double> frame = matrixOf(spunBoardRoom(sixteenRings(), random));
  for (const int width : {0, 1800}) {
    const Result result = detect(frame, {}, {Eigen::Vector3d::Zero(), width});
    EXPECT_EQ(result.view, View::sensor) << width;
    EXPECT_EQ(boardHolesIn(result), 4) << width;
  }
}

TEST(SensorView, FindsTheAxisOfATiltedLidarFromItsPoints) {
  Random random(2);
  const Eigen::Matrix3d turn = random.rotation();
  const Eigen::Vector3d place(10, -4, 3);
  Points3 points = shuffled(spunBoardRoom(sixteenRings(), random), random);
  for (Eigen::Vector3d& point : points) point = turn * point + place;
  EXPECT_EQ(boardHolesIn(detect(matrixOf(points), {}, {place, 0}), turn, place), 4);

  Options options;
  options.viewpoint = place;
  const Result overridden = detect(matrixOf(points), options, {Eigen::Vector3d(50, 0, 0), 0});
  EXPECT_EQ(overridden.view, View::sensor);
  EXPECT_EQ(boardHolesIn(overridden, turn, place), 4);
}

TEST(SensorView, JoinsRingsThatAreUnevenlyFarApart) {
  std::vector<double> elevations = {-25, -19};
  for (int degrees = -14; degrees < -3; ++degrees) elevations.push_back(degrees);
  for (int sixths = -18; sixths <= 60; ++sixths) elevations.push_back(sixths / 6.0);
  elevations.insert(elevations.end(), {11, 12, 15, 19});
  Random random(3);
  EXPECT_EQ(boardHolesIn(detect(matrixOf(spunBoardRoom(elevations, random)))), 4);
}

TEST(SensorView, FindsNoFewerHolesFromMoreRaysThatNeverRepeat) {
  for (const int count : {15000, 150000}) {
    Random random(4);
    Points3 points;
    for (int i = 0; i < count; ++i) {
      const Eigen::Vector3d ray = heading(random.uniform(-22, 22), random.uniform(-16, 16));
      points.emplace_back(ray * (rangeInBoardRoom(ray) + 0.015 * random.normal()));
    }
    Options options;
    for (const View view : {View::automatic, View::sensor}) {
      options.view = view;
      EXPECT_EQ(boardHolesIn(detect(matrixOf(points), options)), 4) << count;
    }
  }
}

TEST(SensorView, IsNotBridgedByFlyingPixels) {
  Random random(5);
  Points3 points;
  for (int row = 0; row < 240; ++row) {
    for (int column = 0; column < 320; ++column) {
      const auto ray = [&](double blur) {
        return Eigen::Vector3d(350, column - 160 + blur * random.normal(),
                               row - 120 + blur * random.normal())
            .normalized();
      };
      double range = 0;
      for (int sample = 0; sample < 6; ++sample) range += rangeInBoardRoom(ray(0.4)) / 6;
      points.emplace_back(ray(0) * (range + 0.004 * random.normal()));
    }
  }
  for (const int width : {0, 320}) {
    EXPECT_EQ(boardHolesIn(detect(matrixOf(points), {}, {Eigen::Vector3d::Zero(), width})), 4);
  }
}

TEST(SensorView, FindsNoFewerHolesAtAHigherSensitivity) {
  Random random(6);
  Points3 points = spunBoardRoom(sixteenRings(), random);
  // Squares of lost rays, from one to six wide.
  for (int width = 1; width <= 6; ++width) {
    for (int ring = 8; ring < 8 + width; ++ring) {
      std::fill_n(&points[ring * 1800 + 300 + 100 * width], width, Eigen::Vector3d::Constant(NAN));
    }
  }
  Options options;
  std::vector<std::size_t> counts;
  for (const double sensitivity : {0.25, 0.5, 1.0, 2.0, 4.0}) {
    options.sensitivity = sensitivity;
    const Result result = detect(matrixOf(points), options);
    EXPECT_EQ(boardHolesIn(result), 4) << sensitivity;
    counts.push_back(loopsOfKind(result, LoopKind::hole).size());
  }
  EXPECT_TRUE(std::is_sorted(counts.begin(), counts.end()));
  EXPECT_LT(counts.front(), counts.back());
}

TEST(SensorView, FindsTheOpeningsInTheJoinedFramesOfAStillLidar) {
  // Some files round their coordinates to millimetres.
  for (const auto& [frames, rounded] : {std::pair(2, false), {5, true}, {80, false}}) {
    Random random(8);
    Points3 points;
    for (int frame = 0; frame < frames; ++frame) {
      for (const Eigen::Vector3d& point : spunBoardRoom(sixteenRings(), random)) {
        if (std::abs(point.y()) > point.x() / 2) continue;
        points.push_back(rounded ? Eigen::Vector3d((1000 * point).array().round() / 1000) : point);
      }
    }
    const Result result = detect(matrixOf(shuffled(points, random)));
    EXPECT_EQ(result.view, View::sensor) << frames;
    EXPECT_EQ(boardHolesIn(result), 4) << frames;
    int openings = 0;
    for (const Loop& loop : result.loops) openings += loop.cause == Cause::opening ? 1 : 0;
    EXPECT_EQ(openings, 4) << frames;
    EXPECT_THAT(result.classes, testing::Not(testing::Contains(PointClass::stray))) << frames;
  }
}

TEST(SensorView, TracesTheSamePointsInAMirrorImage) {
  // Scattered near returns make ragged edges, whose paths depend on the diagonals of the mesh.
  for (const double ring_step : {0.2, 2.0}) {
    Random random(9);
    std::vector<double> elevations;
    for (int ring = -8; ring < 12; ++ring) elevations.push_back(ring * ring_step);
    Points3 points = spunBoardRoom(elevations, random);
    for (Eigen::Vector3d& point : points) {
      if (point.y() > 1) point *= random.uniform() < 0.1 ? 0.5 : 1.5;
    }
    const Matrix<double> scan = matrixOf(points);
    const Result result = detect(scan);
    const Result mirrored = detect(Matrix<double>(scan * Eigen::Vector3d(1, -1, 1).asDiagonal()));
    EXPECT_EQ(result.view, View::sensor);
    EXPECT_EQ(mirrored.loops.size(), result.loops.size()) << ring_step;
    EXPECT_TRUE(mirrored.classes == result.classes) << ring_step;
  }
}

TEST(SensorView, IsRefusedWherePointsLieBehindEachOther) {
  Random random(7);
  Options options;
  options.view = View::sensor;
  options.viewpoint = Eigen::Vector3d(3, 0, 0);
  for (const Points3& points : {sphere(20000, random), plate(20000)}) {
    EXPECT_THAT([&] { detect(matrixOf(points), options); },
                testing::ThrowsMessage<std::invalid_argument>(
                    testing::HasSubstr("the sensor view cannot serve")));
  }
}

}  // namespace
}  // namespace pcl::lodd::test
