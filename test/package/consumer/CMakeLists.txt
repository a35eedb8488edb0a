cmake_minimum_required(VERSION 3.21)
project(consumer CXX)

if(LODD_GIT)
  include(FetchContent)
  FetchContent_Declare(pcl_lodd GIT_REPOSITORY ${LODD_GIT} GIT_TAG main)
  FetchContent_MakeAvailable(pcl_lodd)
else()
  find_package(pcl_lodd 1.0 REQUIRED)
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer pcl_lodd::pcl_lodd)
install(TARGETS consumer)

if(MANUAL)
  add_executable(manual ${MANUAL})
  target_link_libraries(manual pcl_lodd::io)
endif()
