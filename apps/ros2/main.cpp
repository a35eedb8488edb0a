#include <rclcpp/executors.hpp>

#include "ros2/node.h"
#include "ros_core/allocator.h"

// The program that rclcpp_components can generate would abort on a bad parameter.
int main(int argc, char** argv) try {
  pcl::lodd::app::keepFreedBuffers();
  rclcpp::init(argc, argv);
  rclcpp::spin(std::make_shared<pcl_lodd::Node>());
  rclcpp::shutdown();
} catch (const std::exception& error) {
  RCLCPP_FATAL(rclcpp::get_logger("pcl_lodd"), "%s", error.what());
  rclcpp::shutdown();
  return 1;
}
