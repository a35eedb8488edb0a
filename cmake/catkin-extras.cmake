# Gives a catkin workspace the same target as an installed package.
if(NOT TARGET pcl_lodd::pcl_lodd)
  add_library(pcl_lodd::pcl_lodd INTERFACE IMPORTED)
  target_include_directories(pcl_lodd::pcl_lodd INTERFACE ${pcl_lodd_INCLUDE_DIRS})
  target_link_libraries(pcl_lodd::pcl_lodd INTERFACE ${pcl_lodd_LIBRARIES} lz4)
  target_compile_features(pcl_lodd::pcl_lodd INTERFACE cxx_std_17)
endif()
