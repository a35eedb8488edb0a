# A client of the ROS 2 node. test_ros2.py builds it, and starts a node for each of its tests.
cmake_minimum_required(VERSION 3.21)
project(ros2_client C CXX)

find_package(GTest REQUIRED CONFIG)
add_executable(ros2_client behaviour.cpp)
target_compile_features(ros2_client PRIVATE cxx_std_17)
target_compile_options(ros2_client PRIVATE -Wall -Wextra -Werror)
foreach(package composition_interfaces diagnostic_msgs geometry_msgs sensor_msgs tf2_msgs visualization_msgs)
  find_package(${package} REQUIRED)
  target_link_libraries(ros2_client PRIVATE ${${package}_TARGETS})
endforeach()
find_package(rclcpp REQUIRED)
target_link_libraries(ros2_client PRIVATE rclcpp::rclcpp GTest::gmock_main)
