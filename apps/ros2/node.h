#pragma once

// Newer releases have renamed these two.
#if __has_include(<tf2_ros/buffer.hpp>)
#include <tf2_ros/buffer.hpp>
#include <tf2_ros/transform_listener.hpp>
#else
#include <tf2_ros/buffer.h>
#include <tf2_ros/transform_listener.h>
#endif

#include <rclcpp/node.hpp>
#include <sensor_msgs/msg/point_cloud2.hpp>

#include "ros2/parameters.h"
#include "ros_core/inspector.h"
#include "ros_core/worker.h"

namespace pcl_lodd {

/// The ROS 2 component. The constructor throws std::invalid_argument for a bad parameter.
class Node : public rclcpp::Node {
 public:
  explicit Node(const rclcpp::NodeOptions& options = rclcpp::NodeOptions());

 private:
  using Cloud = sensor_msgs::msg::PointCloud2;

  template <typename Make>
  void advertise(const std::string& topic, const Make& make);
  void receive(const Cloud::ConstSharedPtr& cloud);
  void answer(const Cloud::ConstSharedPtr& cloud);
  void warn(const std::string& text) const;

  pcl::lodd::app::Parameters parameters_;
  tf2_ros::Buffer transforms_;
  tf2_ros::TransformListener listener_;
  pcl::lodd::app::Inspector inspector_;
  std_msgs::msg::Header header_;
  /// How many clouds the inspector has taken.
  std::uint64_t clouds_ = 0;
  std::vector<std::function<void()>> outputs_;
  /// It alone uses the members from `inspector_` on, so it starts last and ends first.
  std::optional<pcl::lodd::app::Worker> worker_;
  rclcpp::TimerBase::SharedPtr timer_;
  rclcpp::Subscription<Cloud>::SharedPtr points_;
};

}  // namespace pcl_lodd
