#pragma once

#include <gtest/gtest.h>

#include <fstream>
#include <geometry_msgs/msg/pose_array.hpp>
#include <rclcpp/rclcpp.hpp>
#include <visualization_msgs/msg/marker_array.hpp>

#include "clouds.h"

namespace pcl::lodd::test {

using namespace std::chrono_literals;
using geometry_msgs::msg::PoseArray;
using visualization_msgs::msg::MarkerArray;

/// Keeps the last message of one of the node's outputs.
template <typename Message>
class Reader {
 public:
  Reader(rclcpp::Node& own, const std::string& output,
         const rclcpp::QoS& qos = rclcpp::QoS(10).transient_local())
      : subscription_(own.create_subscription<Message>("pcl_lodd/" + output, qos,
                                                       [this](const Message& message) {
                                                         last = message;
                                                         ++count;
                                                       })) {}

  const std_msgs::msg::Header& header() const {
    if constexpr (std::is_same_v<Message, MarkerArray>) {
      return last.markers.at(0).header;
    } else {
      return last.header;
    }
  }

  Message last;
  int count = 0;

 private:
  rclcpp::SubscriptionBase::SharedPtr subscription_;
};

/// Talks to the node /pcl_lodd, which runs in another process and logs to the file $NODE_LOG.
class Client : public testing::Test {
 protected:
  Client() {
    rclcpp::init(0, nullptr);
    own = std::make_shared<rclcpp::Node>("client");
    points = own->create_publisher<Cloud>("points", 10);
    executor_.emplace().add_node(own);
  }
  ~Client() override { rclcpp::shutdown(); }

  /// False if the condition does not hold in time.
  bool spinUntil(const std::function<bool()>& holds, std::chrono::milliseconds most = 60s) {
    const auto deadline = std::chrono::steady_clock::now() + most;
    while (!holds()) {
      if (std::chrono::steady_clock::now() > deadline) return false;
      executor_->spin_once(20ms);
    }
    return true;
  }

  void await(const std::function<bool()>& holds) {
    if (!spinUntil(holds)) throw std::runtime_error("waited in vain");
  }

  void pause() {
    spinUntil([] { return false; }, 1s);
  }

  template <typename Service>
  typename Service::Response call(const std::string& name,
                                  const typename Service::Request& request = {}) {
    const auto caller = own->create_client<Service>(name);
    await([&] { return caller->service_is_ready(); });
    // The caller may know of the service before the service knows where to reply.
    spinUntil([] { return false; }, 100ms);
    auto reply = caller->async_send_request(std::make_shared<typename Service::Request>(request));
    await([&] { return reply.wait_for(0s) == std::future_status::ready; });
    return *reply.get();
  }

  template <typename Value>
  rcl_interfaces::msg::SetParametersResult set(const std::string& name, const Value& value) {
    rcl_interfaces::srv::SetParameters::Request request;
    request.parameters = {
        rclcpp::Parameter(name, rclcpp::ParameterValue(value)).to_parameter_msg()};
    return call<rcl_interfaces::srv::SetParameters>("pcl_lodd/set_parameters", request)
        .results.at(0);
  }

  /// Each cloud is stamped a second after the last, with more digits than PCL's stamps have.
  void send(Cloud cloud) {
    if (sent.stamp.sec == 0) {
      await([&] { return points->get_subscription_count() > 0; });
      pause();
    }
    ++sent.stamp.sec;
    sent.stamp.nanosec = 123456789;
    sent.frame_id = cloud.header.frame_id;
    cloud.header = sent;
    points->publish(cloud);
  }

  /// The output that has the frame and stamp of the last cloud.
  template <typename Message>
  const Message& answer(const Reader<Message>& reader) {
    await([&] { return reader.count > 0 && reader.header() == sent; });
    return reader.last;
  }

  static int timesLogged(const std::string& text) {
    std::ifstream log(std::getenv("NODE_LOG"));
    int times = 0;
    for (std::string line; std::getline(log, line);) times += line.find(text) != std::string::npos;
    return times;
  }

  rclcpp::Node::SharedPtr own;
  rclcpp::Publisher<Cloud>::SharedPtr points;
  std_msgs::msg::Header sent;

 private:
  std::optional<rclcpp::executors::SingleThreadedExecutor> executor_;
};

}  // namespace pcl::lodd::test
