// What the ROS 2 node does, as another process sees it.
#include <gmock/gmock.h>

#include <composition_interfaces/srv/load_node.hpp>
#include <diagnostic_msgs/msg/diagnostic_array.hpp>
#include <tf2_msgs/msg/tf_message.hpp>

#include "client.h"

namespace pcl::lodd::test {
namespace {

using testing::ElementsAre;
using testing::FloatNear;
using testing::HasSubstr;
using visualization_msgs::msg::Marker;

constexpr int kCircle = 1;
constexpr float kSpacing = 1.0F / 80;

/// The node was started with a reliable input, so it loses no cloud.
class Node : public Client {
 protected:
  std::size_t holesInPlate() {
    const Reader<PoseArray> holes(*own, "holes");
    send(plate());
    return answer(holes).poses.size();
  }
};

TEST_F(Node, AnswersOnEveryTopicWithTheFrameAndStamp) {
  const Reader<Cloud> labelled(*own, "labelled"), boundary(*own, "boundary"),
      measurements(*own, "measurements");
  const Reader<MarkerArray> loops(*own, "loops");
  const Reader<PoseArray> holes(*own, "holes");
  send(plate());
  EXPECT_EQ(column(answer(labelled), "x"), column(plate(), "x"));
  EXPECT_THAT(column<int>(answer(boundary), "lodd_loop"), testing::IsSupersetOf({0, 1, 2, 3}));
  const Cloud& table = answer(measurements);
  ASSERT_THAT(column<int>(table, "id"), ElementsAre(1, 2, 3));
  EXPECT_THAT(column<int>(table, "shape"), testing::Each(kCircle));
  for (std::size_t i = 0; i < kHoles.size(); ++i) {
    EXPECT_NEAR(column(table, "width")[i], 2 * kHoles[i].radius, kSpacing / 2);
    EXPECT_NEAR(answer(holes).poses.at(i).position.x, kHoles[i].x, kSpacing / 2);
    EXPECT_NEAR(answer(holes).poses.at(i).position.y, kHoles[i].y, kSpacing / 2);
    EXPECT_EQ(answer(loops).markers.at(i + 2).ns, "holes");
  }
}

TEST_F(Node, KeepsACamerasFrameOrganised) {
  const Reader<Cloud> labelled(*own, "labelled"), measurements(*own, "measurements");
  Cloud frame = plate(640, 480);
  frame.width = 640;
  frame.height = 480;
  frame.row_step = frame.width * frame.point_step;
  send(frame);
  EXPECT_EQ(answer(labelled).height, 480U);
  constexpr int kNoReturn = 3;
  EXPECT_THAT(column<int>(answer(measurements), "cause"),
              ElementsAre(kNoReturn, kNoReturn, kNoReturn));
}

TEST_F(Node, DeclaresItsParametersWithDescriptionsAndDefaults) {
  using rcl_interfaces::srv::DescribeParameters;
  using rcl_interfaces::srv::GetParameters;
  DescribeParameters::Request question;
  question.names = {"method", "k", "ratio", "view", "min_diameter", "shapes", "sensor_frame"};
  const auto described = call<DescribeParameters>("pcl_lodd/describe_parameters", question);
  ASSERT_EQ(described.descriptors.size(), question.names.size());
  for (const auto& each : described.descriptors) EXPECT_NE(each.description, "") << each.name;
  GetParameters::Request request;
  request.names = question.names;
  const auto values = call<GetParameters>("pcl_lodd/get_parameters", request).values;
  EXPECT_EQ(values.at(0).string_value, "auto");
  EXPECT_EQ(values.at(1).integer_value, 20);
  EXPECT_EQ(values.at(2).double_value, 0.1);
}

TEST_F(Node, ChecksAParameterWhenItIsSet) {
  using Names = std::vector<std::string>;
  EXPECT_TRUE(set("min_diameter", 0.17).successful);
  EXPECT_TRUE(set("viewpoint", std::vector{0.5, 0.5, 2.0}).successful);
  for (const auto& [result, reason] : {std::pair{set("min_diameter", "wide"), "must be a number"},
                                       {set("min_diameter", -1), "negative"},
                                       {set("max_diameter", 0.1), "below the smallest"},
                                       {set("k", 2.5), "whole number"},
                                       {set("shapes", Names{"oval"}), "must be among"},
                                       {set("sensor_frame", "camera"), "cannot both"}}) {
    EXPECT_FALSE(result.successful);
    EXPECT_THAT(result.reason, HasSubstr(reason));
  }
  EXPECT_FALSE(set("k", rclcpp::ParameterValue()).successful);
  EXPECT_EQ(holesInPlate(), 2U);
  EXPECT_TRUE(set("shapes", Names{"slot", "rectangle"}).successful);
  EXPECT_EQ(holesInPlate(), 0U);
  EXPECT_TRUE(set("shapes", Names{}).successful);
  EXPECT_TRUE(set("min_diameter", 0).successful);
  EXPECT_EQ(holesInPlate(), 3U);
}

TEST_F(Node, TakesTheViewpointFromTfAtTheCloudsStamp) {
  const Reader<Cloud> measurements(*own, "measurements");
  ASSERT_TRUE(set("sensor_frame", "camera").successful);
  send(plate());
  EXPECT_EQ(answer(measurements).height, 0U);
  EXPECT_EQ(timesLogged("tf does not place camera"), 1);

  // The camera is above the plate for the next cloud, and below it for the one after.
  tf2_msgs::msg::TFMessage path;
  for (const int step : {0, 3}) {
    auto& place = path.transforms.emplace_back();
    place.header = sent;
    place.header.stamp.sec += step;
    place.child_frame_id = "camera";
    place.transform.translation.z = 7 - 4 * step;
  }
  const auto tf = own->create_publisher<tf2_msgs::msg::TFMessage>("/tf", 1);
  await([&] { return tf->get_subscription_count() > 0; });
  pause();
  tf->publish(path);
  for (const float side : {1.0F, -1.0F}) {
    send(plate());
    const auto facing = FloatNear(side, 1e-3F);
    EXPECT_THAT(column(answer(measurements), "normal_z"), ElementsAre(facing, facing, facing));
  }
}

TEST_F(Node, TracksHolesInTheFixedFrame) {
  const Reader<Cloud> measurements(*own, "measurements");
  ASSERT_TRUE(set("fixed_frame", "world").successful);
  // The clouds' frame is 1 further along x for the second cloud, and its points are as far back.
  tf2_msgs::msg::TFMessage path;
  for (const int step : {0, 3}) {
    auto& place = path.transforms.emplace_back();
    place.header.frame_id = "world";
    place.header.stamp.sec = step + 1;
    place.child_frame_id = "map";
    place.transform.translation.x = step;
  }
  const auto tf = own->create_publisher<tf2_msgs::msg::TFMessage>("/tf", 1);
  await([&] { return tf->get_subscription_count() > 0; });
  pause();
  tf->publish(path);
  for (const int frame : {0, 1}) {
    Cloud cloud = plate();
    for (sensor_msgs::PointCloud2Iterator<float> x(cloud, "x"); x != x.end(); ++x) *x -= frame;
    send(cloud);
    EXPECT_THAT(column<int>(answer(measurements), "track"), ElementsAre(0, 1, 2));
    EXPECT_THAT(column<int>(measurements.last, "track_frames"), testing::Each(frame + 1));
  }
}

TEST_F(Node, CountsItsCloudsInTheDiagnostics) {
  using diagnostic_msgs::msg::DiagnosticArray;
  const Reader<Cloud> measurements(*own, "measurements");
  send(plate());
  EXPECT_EQ(answer(measurements).height, 1U);
  ASSERT_TRUE(set("max_range", 0.5).successful);
  send(plate());
  EXPECT_EQ(answer(measurements).height, 0U);
  std::map<std::string, std::string> values;
  const auto reader = own->create_subscription<DiagnosticArray>(
      "/diagnostics", 1, [&](const DiagnosticArray& array) {
        for (const auto& entry : array.status.at(0).values) values[entry.key] = entry.value;
      });
  await([&] { return !values.empty(); });
  EXPECT_EQ(values["received"] + values["answered"] + values["skipped"] + values["dropped"],
            "2110");
}

TEST_F(Node, GivesALateSubscriberTheLastResultAndNoOlderOne) {
  for (int round = 0; round < 2; ++round) {
    send(plate());
    pause();
    {
      const Reader<PoseArray> first(*own, "holes");
      EXPECT_EQ(answer(first).poses.size(), 3U);
      EXPECT_EQ(first.count, 1);
      const Reader<PoseArray> second(*own, "holes");
      EXPECT_EQ(answer(second), first.last);
    }
    pause();
  }
  const Reader<MarkerArray> with_default_qos(*own, "loops", rclcpp::QoS(10));
  EXPECT_EQ(answer(with_default_qos).markers.size(), 5U);
}

TEST_F(Node, DetectsNothingUntilThereIsASubscriber) {
  // Only a detection finds that this cloud is a wall, and has no top view.
  Cloud wall = plate();
  std::swap(wall.fields[1].name, wall.fields[2].name);
  ASSERT_TRUE(set("view", "top").successful);
  send(wall);
  pause();
  EXPECT_EQ(timesLogged("Skipping"), 0);
  const Reader<PoseArray> holes(*own, "holes");
  EXPECT_TRUE(answer(holes).poses.empty());
  EXPECT_EQ(timesLogged("Skipping"), 1);
}

TEST_F(Node, ClearsItsOutputsForABadCloudAndThrottlesTheWarning) {
  const Reader<MarkerArray> loops(*own, "loops");
  const Reader<Cloud> labelled(*own, "labelled");
  Cloud cut = plate(), nameless = plate(), empty = plate();
  cut.data.resize(100);
  nameless.fields.clear();
  empty.width = 0;
  const auto start = std::chrono::steady_clock::now();
  for (const Cloud& bad : {cut, nameless, empty, cut, nameless, empty}) {
    send(plate());
    EXPECT_EQ(answer(loops).markers.size(), 5U);
    send(bad);
    EXPECT_THAT(answer(loops).markers,
                ElementsAre(testing::Field(&Marker::action, int{Marker::DELETEALL})));
    EXPECT_EQ(answer(labelled).height, 0U);
  }
  EXPECT_GE(timesLogged("Skipping a cloud: the data is shorter"), 1);
  EXPECT_LE(timesLogged("Skipping"), 1 + (std::chrono::steady_clock::now() - start) / 5s);
}

/// The node has its own QoS, with which a cloud may be lost.
class AsInstalled : public Client {
 protected:
  void expectAnAnswerOverSensorQos() {
    const Reader<PoseArray> holes(*own, "holes");
    await([&] {
      send(plate());
      return spinUntil([&] { return holes.count > 0; }, 1s);
    });
    EXPECT_EQ(holes.last.poses.size(), 3U);
    EXPECT_EQ(own->get_subscriptions_info_by_topic("/points").at(0).qos_profile().reliability(),
              rclcpp::ReliabilityPolicy::BestEffort);
  }
};

TEST_F(AsInstalled, ReadsWithSensorQos) { expectAnAnswerOverSensorQos(); }

TEST_F(AsInstalled, KeepsAnOutputsOverriddenQosWhenItsPublisherIsReplaced) {
  for (int round = 0; round < 2; ++round) {
    expectAnAnswerOverSensorQos();
    const auto qos = own->get_publishers_info_by_topic("/pcl_lodd/holes").at(0).qos_profile();
    EXPECT_EQ(qos.depth(), 7U);
    pause();
    send(plate());
    pause();
  }
}

TEST_F(AsInstalled, LoadsIntoAContainer) {
  using composition_interfaces::srv::LoadNode;
  LoadNode::Request request;
  request.package_name = "pcl_lodd";
  request.plugin_name = "pcl_lodd::Node";
  request.extra_arguments = {rclcpp::Parameter("use_intra_process_comms", true).to_parameter_msg()};
  const auto loaded = call<LoadNode>("ComponentManager/_container/load_node", request);
  ASSERT_TRUE(loaded.success) << loaded.error_message;
  expectAnAnswerOverSensorQos();
}

}  // namespace
}  // namespace pcl::lodd::test
