# What the library needs. The Debian packages that provide it are in cmake/packages.txt.

if(PCL_LODD_PCL)
  # PCL's config sets FLANN_ROOT, of which newer CMake would warn.
  set(CMAKE_POLICY_DEFAULT_CMP0144 NEW)
  find_package(PCL 1.12 QUIET COMPONENTS common kdtree search)
  if(NOT PCL_FOUND AND PCL_CONSIDERED_VERSIONS)
    list(GET PCL_CONSIDERED_VERSIONS 0 version)
    if(version VERSION_LESS 1.12)
      message(FATAL_ERROR "pcl_lodd needs PCL 1.12 or later, but this is PCL ${version}.")
    endif()
  endif()
  if(NOT PCL_FOUND)
    find_package(PCL 1.12 REQUIRED COMPONENTS common kdtree search)
  endif()
endif()
# Eigen's config refuses a request for another major version, and both 3.4 and 5 serve.
find_package(Eigen3 REQUIRED NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "pcl_lodd needs Eigen 3.4 or later, but this is Eigen ${Eigen3_VERSION}.")
endif()
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(PkgConfig REQUIRED)
pkg_check_modules(pcl_lodd_qhull REQUIRED IMPORTED_TARGET qhull_r)
pkg_check_modules(pcl_lodd_parsers REQUIRED IMPORTED_TARGET pugixml)
find_package(Boost 1.71 REQUIRED CONFIG)
find_package(nlohmann_json 3 REQUIRED)

# What the vector kernels are written with: Highway, or a stand-in for it.
add_library(pcl_lodd_simd INTERFACE)
pcl_lodd_find_modules(HIGHWAY pcl_lodd_highway libhwy>=1.0 libhwy-contrib)
if(pcl_lodd_highway_FOUND)
  target_link_libraries(pcl_lodd_simd INTERFACE PkgConfig::pcl_lodd_highway)
  if(NOT CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    # Vectors whose size is known only at run time have no operators, and cannot be members.
    target_compile_definitions(pcl_lodd_simd INTERFACE
      "HWY_DISABLED_TARGETS=(HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
  endif()
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
    # Every such processor has NEON, so nothing is chosen at run time. Otherwise Highway would ask
    # for AES too, and GCC could not inline its vectors into a struct's implicit constructor.
    target_compile_definitions(pcl_lodd_simd INTERFACE HWY_COMPILE_ONLY_STATIC TOOLCHAIN_MISS_SYS_AUXV_H)
  endif()
else()
  target_include_directories(pcl_lodd_simd INTERFACE "${PROJECT_SOURCE_DIR}/pcl_lodd/without_highway")
  target_compile_definitions(pcl_lodd_simd INTERFACE PCL_LODD_WITHOUT_HIGHWAY)
  pcl_lodd_lacks("Highway 1.0" "the results are the same, but detection is slower")
endif()
