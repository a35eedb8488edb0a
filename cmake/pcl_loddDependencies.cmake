# Finds what the installed target links.
include(CMakeFindDependencyMacro)

# PCL's config runs checks that need C, and overwrites PCL_LIBRARIES with the components asked for.
enable_language(C)
find_dependency(Eigen3 NO_MODULE)
if(NOT TARGET pcl_search)
  set(pcl_lodd_earlier_libraries ${PCL_LIBRARIES})
  find_dependency(PCL 1.12 COMPONENTS common kdtree search)
  list(APPEND PCL_LIBRARIES ${pcl_lodd_earlier_libraries})
endif()
