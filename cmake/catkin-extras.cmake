# Gives a catkin workspace the same targets as an installed package.
foreach(pcl_lodd_target pcl_lodd::pcl_lodd pcl_lodd::io)
  if(NOT TARGET ${pcl_lodd_target})
    add_library(${pcl_lodd_target} INTERFACE IMPORTED)
    target_include_directories(${pcl_lodd_target} INTERFACE ${pcl_lodd_INCLUDE_DIRS})
    target_link_libraries(${pcl_lodd_target} INTERFACE ${pcl_lodd_LIBRARIES} lz4)
    target_compile_features(${pcl_lodd_target} INTERFACE cxx_std_17)
  endif()
endforeach()
