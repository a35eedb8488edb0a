find_package(Boost 1.71 REQUIRED COMPONENTS program_options)
add_library(pcl_lodd_common STATIC
  common/command_line.cpp common/input.cpp common/outputs.cpp common/progress_bar.cpp)
pcl_lodd_compile_by_folder(pcl_lodd_common)
target_include_directories(pcl_lodd_common PUBLIC .)
target_compile_definitions(pcl_lodd_common PRIVATE PCL_LODD_VERSION="${PROJECT_VERSION}")
target_link_libraries(pcl_lodd_common PUBLIC pcl_lodd_internal PRIVATE Boost::program_options)

add_subdirectory(cli)
add_subdirectory(viewer)
add_subdirectory(ros)
add_subdirectory(python)
