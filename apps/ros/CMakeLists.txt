pcl_lodd_find_modules(ROS pcl_lodd_ros
  roscpp diagnostic_msgs geometry_msgs sensor_msgs tf2_ros visualization_msgs)
if(pcl_lodd_ros_FOUND)
  # Debian 13's roscpp.pc has an empty prefix, and CMake refuses the folder /include that it names.
  list(REMOVE_ITEM pcl_lodd_ros_INCLUDE_DIRS /include)
  set_property(TARGET PkgConfig::pcl_lodd_ros PROPERTY INTERFACE_INCLUDE_DIRECTORIES ${pcl_lodd_ros_INCLUDE_DIRS})
  set_property(TARGET PkgConfig::pcl_lodd_ros PROPERTY IMPORTED_GLOBAL ON) # The benchmark's client uses it too.
  add_executable(pcl_lodd_node node.cpp)
  target_link_libraries(pcl_lodd_node PRIVATE pcl_lodd_ros_core PkgConfig::pcl_lodd_ros)
else()
  pcl_lodd_lacks("roscpp and tf2_ros" "there is no ROS 1 node")
endif()
