#include <gmock/gmock.h>
#include <pcl/lodd/detect.h>
#include <pcl/lodd/tracker.h>

#include "support/scans.h"

namespace pcl::lodd::test {
namespace {

using testing::ElementsAre;

/// Round holes along the x axis, each given by its place and its width.
std::vector<Loop> holesAt(const std::vector<std::pair<double, double>>& holes) {
  std::vector<Loop> loops;
  for (const auto& [x, width] : holes) {
    Loop& loop = loops.emplace_back();
    loop.id = static_cast<int>(loops.size()) - 1;
    loop.shape.center.x() = x;
    loop.diameter = loop.shape.length = loop.shape.width = width;
  }
  return loops;
}

std::vector<int> idsOf(const std::vector<Track>& tracks) {
  std::vector<int> ids(tracks.size());
  std::transform(tracks.begin(), tracks.end(), ids.begin(), [](const Track& t) { return t.id; });
  return ids;
}

TEST(Tracker, KeepsATrackWhenTheIdsSwapAndAveragesIt) {
  HoleTracker tracker;
  tracker.update(holesAt({{0, 1.2}, {3, 1.1}}));
  const std::vector<Track> tracks = tracker.update(holesAt({{3.2, 1.3}, {0.1, 1}}));
  ASSERT_THAT(idsOf(tracks), ElementsAre(1, 0));
  EXPECT_EQ(tracks[0].frames, 2);
  EXPECT_EQ(tracks[0].loop, 0);
  EXPECT_DOUBLE_EQ(tracks[0].center.x(), 3.1);
  EXPECT_DOUBLE_EQ(tracks[0].width, 1.2);
}

TEST(Tracker, StartsAnotherForAHoleElsewhereOrOfAnotherSize) {
  HoleTracker tracker;
  tracker.update(holesAt({{0, 1}, {10, 1}}));
  std::vector<Loop> next = holesAt({{0.6, 1}, {10, 2.5}, {10, 1}});
  next[2].kind = LoopKind::rim;
  EXPECT_THAT(idsOf(tracker.update(next)), ElementsAre(2, 3));
}

TEST(Tracker, BridgesAsManyMissingFramesAsItsPatience) {
  HoleTracker tracker(2);
  for (const auto& [missing, id] : {std::pair(0, 0), {2, 0}, {3, 1}}) {
    for (int frame = 0; frame < missing; ++frame) tracker.update({});
    EXPECT_THAT(idsOf(tracker.update(holesAt({{0, 1}}))), ElementsAre(id));
  }
  tracker.reset();
  EXPECT_THAT(idsOf(tracker.update(holesAt({{0, 1}}))), ElementsAre(2));
}

TEST(Tracker, FollowsHolesInTheFixedFrameWhileTheSensorMoves) {
  HoleTracker tracker;
  tracker.update(holesAt({{0, 1}, {2, 1}}));
  // The second hole is now where the first was, as the sensor sees it.
  const auto tracks =
      tracker.update(holesAt({{0, 1}, {-2, 1}}), Eigen::Isometry3d(Eigen::Translation3d(2, 0, 0)));
  ASSERT_THAT(idsOf(tracks), ElementsAre(1, 0));
  EXPECT_DOUBLE_EQ(tracks[0].center.x(), 2);
}

TEST(Tracker, GivesABoardsFourCirclesFourTracksOverFiftyNoisyFrames) {
  Random random(1);
  std::vector<double> elevations;
  for (int ring = -12; ring <= 12; ++ring) elevations.push_back(1.2 * ring);
  Options options;
  options.shapes = {ShapeType::circle};
  HoleTracker tracker;
  std::vector<Track> tracks;
  for (int frame = 0; frame < 50; ++frame) {
    const Matrix<double> points = matrixOf(spunBoardRoom(elevations, random));
    tracks = tracker.update(detect(MatrixRef<double>(points), options).loops);
    ASSERT_THAT(idsOf(tracks), testing::UnorderedElementsAre(0, 1, 2, 3)) << frame;
  }
  for (const Eigen::Vector3d& centre : boardHoles()) {
    EXPECT_EQ(1, std::count_if(tracks.begin(), tracks.end(), [&](const Track& track) {
                return (track.center - centre).norm() < 0.005 && track.frames == 50 &&
                       std::abs(track.width - 0.24) < 0.005;
              }));
  }
}

}  // namespace
}  // namespace pcl::lodd::test
