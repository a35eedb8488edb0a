function(pcl_lodd_objects name)
  list(TRANSFORM ARGN PREPEND src/)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${ARGN})
  add_library(${name} OBJECT ${sources})
  target_include_directories(${name} PUBLIC include src)
  target_link_libraries(${name} PUBLIC Eigen3::Eigen)
  pcl_lodd_compile_by_folder(${name})
endfunction()

# The stages, on plain Eigen arrays. The library and the Python module are both made of these.
pcl_lodd_objects(pcl_lodd_stages
  core/*.cpp geometry/*.cpp search/*.cpp score/*.cpp screen/*.cpp resample/*.cpp triangulate/*.cpp
  view/*.cpp boundary/*.cpp measure/*.cpp fill/*.cpp paper/*.cpp coverage/*.cpp pipeline/*.cpp)
target_link_libraries(pcl_lodd_stages PRIVATE
  Boost::headers OpenMP::OpenMP_CXX PkgConfig::pcl_lodd_qhull pcl_lodd_simd)
# Eigen's own threads would make sums depend on their number.
target_compile_definitions(pcl_lodd_stages PRIVATE EIGEN_DONT_PARALLELIZE)

# Files, which need no PCL either.
pcl_lodd_objects(pcl_lodd_files io/*.cpp)
target_link_libraries(pcl_lodd_files PRIVATE
  Boost::headers nlohmann_json::nlohmann_json PkgConfig::pcl_lodd_parsers ${CMAKE_DL_LIBS})
add_subdirectory(companions)
if(PCL_LODD_WHEEL)
  return()
endif()

pcl_lodd_objects(pcl_lodd_survey survey/*.cpp)

add_library(pcl_lodd SHARED
  src/adapter/cloud_tasks.cpp src/adapter/map_tasks.cpp src/adapter/message.cpp
  src/adapter/point_cloud2.cpp)
pcl_lodd_compile_by_folder(pcl_lodd)
add_library(pcl_lodd::pcl_lodd ALIAS pcl_lodd)
# A minor release may add members to public structs, so programs are compiled again for it.
set_target_properties(pcl_lodd PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
target_compile_features(pcl_lodd PUBLIC cxx_std_17)
target_include_directories(pcl_lodd PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
# With PCL_NO_PRECOMPILE, any Feature instantiates FLANN, which needs LZ4.
target_link_libraries(pcl_lodd
  PUBLIC Eigen3::Eigen pcl_common pcl_kdtree pcl_search lz4
  PRIVATE pcl_lodd_stages pcl_lodd_files pcl_lodd_survey)
add_dependencies(pcl_lodd pcl_lodd_companions)
# A user who compiles for AVX has Eigen functions of the same names that align memory otherwise.
target_link_options(pcl_lodd PRIVATE LINKER:-Bsymbolic-functions LINKER:--as-needed)

# For this project's own programs: the library with its private headers.
add_library(pcl_lodd_internal INTERFACE)
target_include_directories(pcl_lodd_internal INTERFACE include src)
target_link_libraries(pcl_lodd_internal INTERFACE pcl_lodd)
target_link_options(pcl_lodd_internal INTERFACE LINKER:--as-needed)
