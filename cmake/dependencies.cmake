# What the library needs. The Debian packages that provide it are in cmake/packages.txt.

find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(PkgConfig REQUIRED)
pkg_check_modules(pcl_lodd_kernels REQUIRED IMPORTED_TARGET libhwy libhwy-contrib qhull_r)
pkg_check_modules(pcl_lodd_parsers REQUIRED IMPORTED_TARGET liblzf pugixml)
find_package(Boost 1.71 REQUIRED)
find_package(nlohmann_json 3 REQUIRED)
if(NOT PCL_LODD_WHEEL)
  find_package(PCL 1.12 REQUIRED QUIET COMPONENTS common kdtree search)
endif()
