<?xml version="1.0"?>
<package format="3">
  <name>pcl_lodd</name>
  <version>1.2.0</version>
  <description>Finds the boundaries and holes of a point cloud, as ordered and measured loops.</description>
  <maintainer email="maintainers@users.noreply.pcllodd.example">The pcl_lodd maintainers</maintainer>
  <license>BSD-3-Clause</license>

  <buildtool_depend>cmake</buildtool_depend>
  <buildtool_depend>pkg-config</buildtool_depend>
  <buildtool_depend condition="$ROS_VERSION != 2">catkin</buildtool_depend>
  <buildtool_depend condition="$ROS_VERSION == 2">ament_cmake</buildtool_depend>

  <depend>eigen</depend>
  <depend>libpcl-all-dev</depend>
  <depend>liblz4-dev</depend>
  <depend>pugixml-dev</depend>
  <depend>libqhull</depend>
  <depend>libboost-program-options-dev</depend>
  <build_depend>libboost-dev</build_depend>
  <build_depend>nlohmann-json-dev</build_depend>

  <depend>diagnostic_msgs</depend>
  <depend>geometry_msgs</depend>
  <depend>sensor_msgs</depend>
  <depend>tf2_ros</depend>
  <depend>visualization_msgs</depend>
  <depend condition="$ROS_VERSION != 2">roscpp</depend>
  <depend condition="$ROS_VERSION == 2">rclcpp</depend>
  <depend condition="$ROS_VERSION == 2">rclcpp_components</depend>
  <exec_depend condition="$ROS_VERSION == 2">launch</exec_depend>
  <exec_depend condition="$ROS_VERSION == 2">launch_ros</exec_depend>

  <export>
    <build_type condition="$ROS_VERSION != 2">catkin</build_type>
    <build_type condition="$ROS_VERSION == 2">ament_cmake</build_type>
  </export>
</package>
