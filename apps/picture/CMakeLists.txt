# What the viewer and the page both draw. Whatever links it supplies the library's stages.
add_library(pcl_lodd_picture STATIC
  camera.cpp first_view.cpp frame.cpp hole_view.cpp patches.cpp splats.cpp style.cpp traces.cpp)
pcl_lodd_compile_by_folder(pcl_lodd_picture)
target_include_directories(pcl_lodd_picture PUBLIC
  .. "${PROJECT_SOURCE_DIR}/pcl_lodd/include" "${PROJECT_SOURCE_DIR}/pcl_lodd/src")
target_link_libraries(pcl_lodd_picture PUBLIC Eigen3::Eigen)
