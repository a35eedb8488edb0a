#include "ros_core/inspector.h"

#include <gmock/gmock.h>
#include <pcl/common/io.h>
#include <pcl/conversions.h>

#include <future>

#include "ros_core/worker.h"
#include "support/pcl_clouds.h"

namespace pcl::lodd::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class NodeCore : public testing::Test {
 protected:
  void send(const Points3& points, const app::Inspector::Locate& locate = {}) {
    const auto message = std::make_shared<PCLPointCloud2>();
    toPCLPointCloud2(*cloudOf(points), *message);
    inspector.take(message, locate);
  }

  std::string health(const std::string& key) {
    const auto values = inspector.health().status().values;
    return std::map(values.begin(), values.end()).at(key);
  }

  std::vector<std::string> warnings;
  app::Inspector inspector{[this](const std::string& text) { warnings.push_back(text); }};
};

TEST_F(NodeCore, UsesTheSettingsThatHeldWhenTheCloudCame) {
  inspector.configure({{"min_diameter", "0.17"}, {"shapes", ""}});
  send(plate(10000));
  inspector.configure({});
  EXPECT_EQ(inspector.measurements().width, 2U);
  send(plate(10000));
  EXPECT_EQ(inspector.measurements().width, 3U);
  EXPECT_THAT(warnings, ElementsAre());
}

TEST_F(NodeCore, KeepsTheLastGoodSettingsAndWarnsOnce) {
  inspector.configure({{"min_diameter", "0.17"}});
  inspector.configure({{"viewpoint", "0,0,1"}, {"sensor_frame", "camera"}});
  inspector.configure({{"min_diameter", "wide"}});
  send({});
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("cannot both be set"), HasSubstr("is empty")));
  send(plate(10000));
  EXPECT_EQ(inspector.measurements().width, 2U);
}

TEST_F(NodeCore, TellsASkippedCloudFromOneWithNoHoles) {
  send(lifted(gridSquare(30, 30)));
  EXPECT_EQ(inspector.measurements().width, 0U);
  EXPECT_EQ(inspector.measurements().height, 1U);
  send({});
  EXPECT_TRUE(inspector.loops().empty());
  for (const auto& cloud : {inspector.measurements(), inspector.labelled(), inspector.boundary()}) {
    EXPECT_EQ(cloud.height, 0U);
    EXPECT_TRUE(cloud.data.empty());
  }
}

TEST_F(NodeCore, WaitsForATransformThatIsLateButNotForEver) {
  inspector.configure({{"sensor_frame", "/camera"}});
  for (const double side : {1, -1}) {
    send(plate(10000), [side, late = true](const std::string& frame) mutable {
      if (frame != "camera" || std::exchange(late, false)) throw std::runtime_error("not yet");
      return Eigen::Isometry3d(Eigen::Translation3d(0.5, 0.5, 2 * side));
    });
    EXPECT_NEAR(inspector.loops().at(1).normal.z(), side, 1e-3);
  }
  send(plate(10000),
       [](const std::string&) -> Eigen::Isometry3d { throw std::runtime_error("no such frame"); });
  EXPECT_TRUE(inspector.loops().empty());
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("camera: no such frame")));
}

TEST_F(NodeCore, SkipsABlindCloudAndGivesTheShareOfValidPoints) {
  Points3 points = lifted(gridSquare(30, 30));
  std::fill_n(points.begin(), 225, Eigen::Vector3d::Constant(NAN));
  send(points);
  EXPECT_EQ(inspector.measurements().height, 1U);
  EXPECT_EQ(health("valid_share"), "0.75");
  for (const double blind : {double{NAN}, 0.0}) {
    send(Points3(900, Eigen::Vector3d::Constant(blind)));
    EXPECT_EQ(inspector.measurements().height, 0U);
    EXPECT_EQ(inspector.health().status().level, app::Health::Level::error);
  }
  EXPECT_EQ(health("answered") + health("skipped") + health("valid_share"), "120");
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("no valid point")));
}

TEST_F(NodeCore, TracksInTheFixedFrameAndAnswersInTheClouds) {
  inspector.configure({{"fixed_frame", "map"}});
  for (int frame = 0; frame < 3; ++frame) {
    Eigen::Isometry3d map =
        Eigen::Translation3d(frame, 0, 1) * Eigen::AngleAxisd(frame, Eigen::Vector3d::UnitZ());
    Points3 points = plate(10000, 1 + frame);
    for (Eigen::Vector3d& point : points) point = map * point;
    send(points, [&](const std::string&) { return map; });
    const std::vector<Track> tracks = inspector.tracks();
    ASSERT_EQ(tracks.size(), 3U);
    for (int i = 0; i < 3; ++i) {
      EXPECT_EQ(std::pair(tracks[i].id, tracks[i].frames), std::pair(i, frame + 1));
      EXPECT_LT((tracks[i].center - map * flat(threeHoles()[i].centre)).norm(), 0.01);
    }
  }
}

TEST(NodeHealth, CountsGapsInTheStampsAsLostButNeitherJitterNorAPause) {
  std::vector<std::string> warnings;
  app::Health health([&](const std::string& text) { warnings.push_back(text); });
  EXPECT_EQ(health.status().level, app::Health::Level::warning);
  Random random(1);
  const auto receive = [&](int first, int last) {
    for (int frame = first; frame <= last; ++frame)
      health.received((frame + random.uniform(-0.05, 0.05)) / 30, false);
  };
  receive(0, 40);
  receive(1000, 1010);
  EXPECT_EQ(health.status().level, app::Health::Level::ok);
  receive(1013, 1020);
  health.received(1021.0 / 30, true);
  const app::Health::Status status = health.status();
  EXPECT_EQ(status.level, app::Health::Level::warning);
  using testing::Pair;
  EXPECT_THAT(status.values, testing::IsSupersetOf({Pair("received", "61"), Pair("lost", "2"),
                                                    Pair("dropped", "1")}));
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("receive buffer")));
}

TEST(NodeHealth, SeesThatNearlyEverySecondCloudIsLost) {
  app::Health health([](const std::string&) {});
  for (int frame = 0; frame < 10; ++frame) health.received(frame / 30.0, false);
  for (int frame = 11; frame < 400; frame += frame % 21 == 0 ? 1 : 2)
    health.received(frame / 30.0, false);
  const auto values = health.status().values;
  const std::map by_key(values.begin(), values.end());
  EXPECT_NEAR(std::stoi(by_key.at("received")) + std::stoi(by_key.at("lost")), 400, 2);
}

TEST(NodeWorker, KeepsTheNewestJobsThatItHasRoomFor) {
  std::promise<void> started, released, finished;
  std::vector<int> done;
  app::Worker worker([] {}, [&](const std::string&) { finished.set_value(); });
  worker.offer([&] {
    started.set_value();
    released.get_future().wait();
  });
  started.get_future().wait();
  for (int job = 0; job < 4; ++job)
    EXPECT_EQ(worker.offer([&, job] { done.push_back(job); }, 2), job >= 2);
  worker.offer([] { throw std::runtime_error("is told, and ends no thread"); }, 3);
  released.set_value();
  finished.get_future().wait();
  EXPECT_THAT(done, ElementsAre(2, 3));
}

TEST(NodeTables, GiveEachFaceAndReliefWithNanForWhatIsAbsent) {
  Result result;
  result.loops.emplace_back().depth = 7;
  result.loops[0].shape.area = 5;
  const std::vector<Track> tracks = {{0, 0}};
  const std::size_t plain = app::measurementsOf(result, tracks).fields.size();
  result.face_ids = {0};
  result.faces.resize(2);
  result.faces[1].radius = 3;
  const auto value = [](const PCLPointCloud2& table, int row, const std::string& name) {
    return table.at<float>(row, table.fields.at(getFieldIndex(table, name)).offset);
  };
  const PCLPointCloud2 holes = app::measurementsOf(result, tracks), faces = app::facesOf(result);
  EXPECT_EQ(holes.fields.size(), plain + 4);
  EXPECT_EQ(value(holes, 0, "depth"), 7);
  EXPECT_EQ(value(holes, 0, "shape_area"), 5);
  EXPECT_TRUE(std::isnan(value(holes, 0, "volume")) && std::isnan(value(faces, 0, "radius")));
  EXPECT_EQ(value(faces, 1, "radius"), 3);
  EXPECT_EQ(faces.data.size(), 2 * faces.point_step);
}

}  // namespace
}  // namespace pcl::lodd::test
