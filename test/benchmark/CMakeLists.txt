find_package(PCL REQUIRED QUIET COMPONENTS features segmentation surface)
find_path(NANOFLANN_INCLUDE_DIR nanoflann.hpp REQUIRED)

add_executable(pcl_lodd_timer timer.cpp peers.cpp)
target_include_directories(pcl_lodd_timer PRIVATE .. ${NANOFLANN_INCLUDE_DIR})
target_link_libraries(pcl_lodd_timer PRIVATE
  pcl_lodd_internal pcl_features pcl_segmentation pcl_surface pcl_lodd_simd)

add_executable(pcl_lodd_paper paper.cpp)
target_link_libraries(pcl_lodd_paper PRIVATE pcl_lodd_internal)

add_executable(pcl_lodd_show_stages stages.cpp)
target_compile_options(pcl_lodd_show_stages PRIVATE -O0)
target_link_libraries(pcl_lodd_show_stages PRIVATE pcl_lodd_internal)

if(TARGET pcl_lodd_laszip)
  add_executable(pcl_lodd_laszip_alone laszip_alone.cpp)
  target_include_directories(pcl_lodd_laszip_alone SYSTEM PRIVATE "${LASZIP_INCLUDE_DIR}")
  target_link_libraries(pcl_lodd_laszip_alone PRIVATE "${LASZIP_LIBRARY}")
  add_dependencies(pcl_lodd_timer pcl_lodd_laszip_alone)
endif()

if(TARGET pcl_lodd_node AND NOT PCL_LODD_AMENT)
  add_executable(pcl_lodd_node_client node_client.cpp)
  target_link_libraries(pcl_lodd_node_client PRIVATE pcl_lodd_ros_core PkgConfig::pcl_lodd_ros)
endif()
