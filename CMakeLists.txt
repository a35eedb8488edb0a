cmake_minimum_required(VERSION 3.21)

file(READ "${CMAKE_CURRENT_LIST_DIR}/package.xml" manifest)
string(REGEX MATCH "<version>([0-9.]+)</version>" match "${manifest}")
# PCL's CMake config runs checks that need C.
project(pcl_lodd VERSION ${CMAKE_MATCH_1} LANGUAGES C CXX
  DESCRIPTION "Finds the boundaries and holes of a point cloud")

include(GNUInstallDirs)
include(cmake/options.cmake)

add_subdirectory(pcl_lodd)
add_subdirectory(apps)
