# Makes the project a catkin package, when it is built as one.

find_package(catkin REQUIRED)
catkin_package(
  INCLUDE_DIRS pcl_lodd/include
  LIBRARIES pcl_lodd pcl_lodd_io
  CATKIN_DEPENDS diagnostic_msgs geometry_msgs roscpp sensor_msgs tf2_ros visualization_msgs
  DEPENDS PCL
  CFG_EXTRAS catkin-extras.cmake)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${CATKIN_DEVEL_PREFIX}/${CATKIN_GLOBAL_BIN_DESTINATION}")
