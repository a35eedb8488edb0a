include("${CMAKE_CURRENT_LIST_DIR}/pcl_loddDependencies.cmake")
if(TARGET Eigen3::Eigen AND TARGET pcl_search)
  include("${CMAKE_CURRENT_LIST_DIR}/pcl_loddTargets.cmake")
endif()
