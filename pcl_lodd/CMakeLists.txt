find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(PkgConfig REQUIRED)
pkg_check_modules(pcl_lodd_kernels REQUIRED IMPORTED_TARGET libhwy libhwy-contrib qhull_r)

# The stages, on plain Eigen arrays. The library and the Python module are both made of these.
file(GLOB stage_sources CONFIGURE_DEPENDS
  src/core/*.cpp src/search/*.cpp src/score/*.cpp src/boundary/*.cpp src/cluster/*.cpp src/pipeline/*.cpp)
add_library(pcl_lodd_stages OBJECT ${stage_sources})
target_include_directories(pcl_lodd_stages PUBLIC include src)
target_link_libraries(pcl_lodd_stages PUBLIC Eigen3::Eigen PRIVATE OpenMP::OpenMP_CXX PkgConfig::pcl_lodd_kernels)
# Eigen's own threads would make sums depend on their number.
target_compile_definitions(pcl_lodd_stages PRIVATE EIGEN_DONT_PARALLELIZE)

if(PCL_LODD_APPS)
  find_package(nlohmann_json 3 REQUIRED)
  pkg_check_modules(pcl_lodd_lzf REQUIRED IMPORTED_TARGET liblzf)
  file(GLOB io_sources CONFIGURE_DEPENDS src/io/*.cpp)
  add_library(pcl_lodd_io STATIC ${io_sources})
  target_include_directories(pcl_lodd_io PUBLIC include src)
  target_link_libraries(pcl_lodd_io PUBLIC Eigen3::Eigen PRIVATE nlohmann_json::nlohmann_json PkgConfig::pcl_lodd_lzf)
endif()
