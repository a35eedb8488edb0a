# What needs LASzip or GDAL. The library links neither: it starts or loads these when a file calls
# for them, from the folder pcl_lodd_companions beside itself.

# A catkin workspace has already chosen where the library goes.
set(folder "${CMAKE_LIBRARY_OUTPUT_DIRECTORY}/pcl_lodd_companions")
set(destination "${CMAKE_INSTALL_LIBDIR}/pcl_lodd_companions")
add_custom_target(pcl_lodd_companions)

function(pcl_lodd_companion target)
  set_target_properties(${target} PROPERTIES PREFIX "" INSTALL_RPATH "$ORIGIN"
    RUNTIME_OUTPUT_DIRECTORY "${folder}" LIBRARY_OUTPUT_DIRECTORY "${folder}")
  target_link_options(${target} PRIVATE LINKER:--as-needed)
  add_dependencies(pcl_lodd_companions ${target})
  if(PROJECT_IS_TOP_LEVEL OR PCL_LODD_CATKIN)
    install(TARGETS ${target} DESTINATION "${destination}")
  endif()
endfunction()

# ./dev unpacks LASzip there on Debian 12, which has no package of it.
set(unpacked "${PROJECT_SOURCE_DIR}/build/laszip/usr")
if(PCL_LODD_LAZ)
  find_path(LASZIP_INCLUDE_DIR laszip/laszip_api.h PATHS "${unpacked}/include")
  find_library(LASZIP_LIBRARY laszip PATHS "${unpacked}/lib/${CMAKE_LIBRARY_ARCHITECTURE}")
endif()
if(PCL_LODD_LAZ AND LASZIP_INCLUDE_DIR AND LASZIP_LIBRARY)
  add_executable(pcl_lodd_laszip
    laszip/main.cpp laszip/chunks.cpp laszip/codec.cpp laszip/decode.cpp laszip/encode.cpp
    laszip/verify.cpp)
  target_include_directories(pcl_lodd_laszip SYSTEM PRIVATE "${LASZIP_INCLUDE_DIR}")
  target_link_libraries(pcl_lodd_laszip PRIVATE "${LASZIP_LIBRARY}" OpenMP::OpenMP_CXX)
  pcl_lodd_companion(pcl_lodd_laszip)
  cmake_path(IS_PREFIX unpacked "${LASZIP_LIBRARY}" is_unpacked)
  if(is_unpacked)
    # No package can supply that copy, so it goes wherever the program does, with its licence.
    file(COPY_FILE "${LASZIP_LIBRARY}" "${CMAKE_CURRENT_BINARY_DIR}/liblaszip.so.8" ONLY_IF_DIFFERENT)
    file(COPY "${CMAKE_CURRENT_BINARY_DIR}/liblaszip.so.8" "${unpacked}/share/doc/liblaszip8/copyright"
      DESTINATION "${folder}")
    set_target_properties(pcl_lodd_laszip PROPERTIES BUILD_WITH_INSTALL_RPATH ON)
    if(PROJECT_IS_TOP_LEVEL OR PCL_LODD_CATKIN)
      install(FILES "${folder}/liblaszip.so.8" DESTINATION "${destination}")
      install(FILES "${folder}/copyright" DESTINATION "${CMAKE_INSTALL_DOCDIR}" RENAME LICENSE.LASzip)
    endif()
  endif()
elseif(PCL_LODD_LAZ AND NOT PCL_LODD_LAZ STREQUAL "AUTO")
  message(FATAL_ERROR "LAZ needs LASzip 3: install liblaszip-dev, or on Debian 12 run ./dev laszip")
else()
  pcl_lodd_lacks(LASzip "LAZ files can be neither read nor written")
endif()

pcl_lodd_find(GDAL GDAL 3.4)
if(PCL_LODD_GDAL AND GDAL_FOUND)
  add_library(pcl_lodd_gdal MODULE gdal/module.cpp gdal/layers.cpp gdal/polygons.cpp gdal/systems.cpp)
  target_include_directories(pcl_lodd_gdal PRIVATE ../src)
  target_link_libraries(pcl_lodd_gdal PRIVATE GDAL::GDAL)
  pcl_lodd_companion(pcl_lodd_gdal)
else()
  pcl_lodd_lacks(GDAL "no GIS or DXF files are written")
endif()
