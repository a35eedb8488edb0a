# Installation, and the Debian package.

set_target_properties(pcl_lodd_io PROPERTIES INSTALL_RPATH "$ORIGIN")
install(TARGETS pcl_lodd pcl_lodd_io EXPORT pcl_loddTargets)
# The destinations are spelt out, since colcon's --symlink-install knows no defaults.
install(DIRECTORY pcl_lodd/include/ DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(FILES LICENSE README.md DESTINATION "${CMAKE_INSTALL_DOCDIR}")
file(RELATIVE_PATH library_from_program "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}")
foreach(program pcl_lodd_cli pcl_lodd_viewer)
  if(TARGET ${program})
    set_target_properties(${program} PROPERTIES INSTALL_RPATH "$ORIGIN/${library_from_program}")
    install(TARGETS ${program} DESTINATION "${CMAKE_INSTALL_BINDIR}")
    get_target_property(name ${program} OUTPUT_NAME)
    install(FILES docs/pcl_lodd.1 DESTINATION "${CMAKE_INSTALL_MANDIR}/man1" RENAME ${name}.1)
  endif()
endforeach()

if(PCL_LODD_CATKIN)
  if(TARGET pcl_lodd_node)
    set_target_properties(pcl_lodd_node PROPERTIES INSTALL_RPATH "$ORIGIN/.."
      RUNTIME_OUTPUT_DIRECTORY "${CATKIN_DEVEL_PREFIX}/${CATKIN_PACKAGE_BIN_DESTINATION}")
    install(TARGETS pcl_lodd_node DESTINATION ${CATKIN_PACKAGE_BIN_DESTINATION})
    install(DIRECTORY apps/ros/launch apps/ros/rviz DESTINATION ${CATKIN_PACKAGE_SHARE_DESTINATION})
  endif()
  return()
elseif(PCL_LODD_AMENT)
  include(cmake/ament.cmake)
  return()
endif()

include(CMakePackageConfigHelpers)
set(config_folder "${CMAKE_INSTALL_LIBDIR}/cmake/pcl_lodd")
# A program written for one release works with every later one.
write_basic_package_version_file(pcl_loddConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT pcl_loddTargets NAMESPACE pcl_lodd:: DESTINATION "${config_folder}")
install(FILES cmake/pcl_loddConfig.cmake cmake/pcl_loddDependencies.cmake
  "${PROJECT_BINARY_DIR}/pcl_loddConfigVersion.cmake" DESTINATION "${config_folder}")

string(REGEX MATCH "<maintainer email=\"([^\"]+)\">([^<]+)<" match "${manifest}")
set(CPACK_PACKAGE_CONTACT "${CMAKE_MATCH_2} <${CMAKE_MATCH_1}>")
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME pcl-lodd)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
# The headers include PCL's and Eigen's.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libpcl-dev, libeigen3-dev")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "openmpi-bin, xvfb")
include(CPack)
