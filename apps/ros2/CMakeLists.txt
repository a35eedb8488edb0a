foreach(package rclcpp rclcpp_components diagnostic_msgs geometry_msgs sensor_msgs tf2_ros visualization_msgs)
  pcl_lodd_find(ROS ${package} CONFIG)
  if(NOT PCL_LODD_ROS OR NOT ${package}_FOUND)
    pcl_lodd_lacks(${package} "there is no ROS 2 node")
    return()
  endif()
endforeach()

add_library(pcl_lodd_component SHARED node.cpp parameters.cpp)
pcl_lodd_compile_by_folder(pcl_lodd_component)
target_link_libraries(pcl_lodd_component PUBLIC
  pcl_lodd_ros_core rclcpp::rclcpp rclcpp_components::component tf2_ros::tf2_ros
  ${diagnostic_msgs_TARGETS} ${geometry_msgs_TARGETS} ${sensor_msgs_TARGETS}
  ${visualization_msgs_TARGETS})
add_executable(pcl_lodd_node main.cpp)
target_link_libraries(pcl_lodd_node PRIVATE pcl_lodd_component)
