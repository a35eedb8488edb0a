# Installs the project as an ament package, when it is built as one.

if(TARGET pcl_lodd_component)
  # The registration is a variable, which ament_package reads in this scope.
  find_package(rclcpp_components REQUIRED)
  rclcpp_components_register_nodes(pcl_lodd_component pcl_lodd::Node)
  install(TARGETS pcl_lodd_component DESTINATION lib)
  install(TARGETS pcl_lodd_node DESTINATION lib/pcl_lodd)
  install(DIRECTORY apps/ros2/dds apps/ros2/launch apps/ros2/rviz DESTINATION share/pcl_lodd)
endif()
ament_export_targets(pcl_loddTargets HAS_LIBRARY_TARGET)
ament_package(CONFIG_EXTRAS "${PROJECT_SOURCE_DIR}/cmake/pcl_loddDependencies.cmake")
