cmake_minimum_required(VERSION 3.21)

file(READ "${CMAKE_CURRENT_LIST_DIR}/package.xml" manifest)
string(REGEX MATCH "<version>([0-9.]+)</version>" match "${manifest}")
# PCL's CMake config runs checks that need C.
project(pcl_lodd VERSION ${CMAKE_MATCH_1} LANGUAGES C CXX
  DESCRIPTION "Finds the boundaries and holes of a point cloud")

include(cmake/options.cmake)
include(cmake/dependencies.cmake)
if(PCL_LODD_CATKIN)
  include(cmake/catkin.cmake)
endif()

add_subdirectory(pcl_lodd)
if(PCL_LODD_WHEEL)
  add_subdirectory(apps/python)
  return()
endif()
if(PCL_LODD_APPS)
  add_subdirectory(apps)
endif()
if(PCL_LODD_TESTS)
  enable_testing()
  add_subdirectory(test)
endif()
if(PROJECT_IS_TOP_LEVEL OR PCL_LODD_CATKIN)
  include(cmake/install.cmake)
endif()
