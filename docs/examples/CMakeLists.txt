# Three short programs. Copy this folder to start a project of your own.
cmake_minimum_required(VERSION 3.21)
project(pcl_lodd_examples C CXX)

if(NOT TARGET pcl_lodd::pcl_lodd)
  find_package(pcl_lodd 1.1 REQUIRED)
endif()
find_package(PCL REQUIRED QUIET COMPONENTS io)

foreach(example find_holes measure_board fill_holes)
  add_executable(${example} ${example}.cpp)
  target_link_libraries(${example} PRIVATE pcl_lodd::pcl_lodd pcl_io)
endforeach()
