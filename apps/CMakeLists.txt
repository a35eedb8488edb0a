find_package(Boost 1.71 REQUIRED CONFIG COMPONENTS program_options)
add_library(pcl_lodd_common STATIC
  common/command_line.cpp common/files.cpp common/progress_bar.cpp common/text.cpp)
pcl_lodd_compile_by_folder(pcl_lodd_common)
target_include_directories(pcl_lodd_common PUBLIC .)
target_compile_definitions(pcl_lodd_common PRIVATE PCL_LODD_VERSION="${PROJECT_VERSION}")
target_link_libraries(pcl_lodd_common
  PUBLIC pcl_lodd::io PRIVATE Boost::program_options OpenMP::OpenMP_CXX)
# A program then loads none of PCL's libraries that it does not call.
add_link_options(LINKER:--as-needed)

add_subdirectory(cli)
add_subdirectory(viewer)
add_subdirectory(ros_core)
if(PCL_LODD_AMENT)
  add_subdirectory(ros2)
else()
  add_subdirectory(ros)
endif()
add_subdirectory(python)
