#pragma once

#include <rclcpp/node.hpp>

#include "ros_core/settings.h"

namespace pcl::lodd::app {

/// Declares a node's parameters, and refuses a change that would make them unsound.
class Parameters {
 public:
  /// Throws std::invalid_argument if the values that the node started with are unsound.
  explicit Parameters(rclcpp::Node& node);

  /// Those that differ from their defaults, as they would be after the given changes.
  Texts texts(const std::vector<rclcpp::Parameter>& changes = {}) const;

 private:
  rclcpp::Node& node_;
  rclcpp::Node::OnSetParametersCallbackHandle::SharedPtr check_;
};

}  // namespace pcl::lodd::app
