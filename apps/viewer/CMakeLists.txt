# All that needs no window, so that it can be tested without one.
add_library(pcl_lodd_viewer_state STATIC
  captions.cpp keys.cpp layout.cpp loop_list.cpp panel.cpp picking.cpp session.cpp shown.cpp)
pcl_lodd_compile_by_folder(pcl_lodd_viewer_state)
target_link_libraries(pcl_lodd_viewer_state PUBLIC pcl_lodd_common pcl_lodd::io pcl_lodd_archive)

pcl_lodd_find(VIEWER X11)
pcl_lodd_find(VIEWER PCL OPTIONAL_COMPONENTS visualization)
if(PCL_LODD_VIEWER AND X11_FOUND AND PCL_VISUALIZATION_FOUND AND TARGET VTK::RenderingOpenGL2)
  add_executable(pcl_lodd_viewer main.cpp canvas.cpp display.cpp overlay.cpp scene.cpp window.cpp)
  pcl_lodd_compile_by_folder(pcl_lodd_viewer)
  # Xlib has macros that break the other headers.
  set_source_files_properties(display.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  set_target_properties(pcl_lodd_viewer PROPERTIES OUTPUT_NAME pcl_lodd_viewer)
  set(modules VTK::RenderingOpenGL2 VTK::RenderingFreeType VTK::RenderingAnnotation VTK::IOImage)
  # VTK 9.4 loads OpenGL through glad, in place of GLEW.
  if(TARGET VTK::glad)
    list(APPEND modules VTK::glad)
  else()
    list(APPEND modules VTK::glew VTK::opengl)
  endif()
  target_link_libraries(pcl_lodd_viewer PRIVATE pcl_lodd_viewer_state pcl_visualization ${modules} X11::X11)
elseif(PCL_LODD_VIEWER AND NOT PCL_LODD_VIEWER STREQUAL "AUTO")
  message(FATAL_ERROR "The viewer needs PCL's visualization module, with VTK 9")
else()
  pcl_lodd_lacks("PCL's visualization module" "there is no viewer")
endif()
