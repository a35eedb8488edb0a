# All of both nodes that needs no ROS, so that it can be tested without one.
find_package(Threads REQUIRED)
add_library(pcl_lodd_ros_core STATIC EXCLUDE_FROM_ALL
  health.cpp inspector.cpp measurements.cpp settings.cpp worker.cpp)
pcl_lodd_compile_by_folder(pcl_lodd_ros_core)
target_include_directories(pcl_lodd_ros_core PUBLIC ..)
target_link_libraries(pcl_lodd_ros_core PUBLIC pcl_lodd::pcl_lodd Threads::Threads)
