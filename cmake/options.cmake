# What is built, and the compiler settings of this project's own targets.

# catkin_make adds each package to one project; catkin_make_isolated and colcon run CMake on each.
if((CATKIN_TOPLEVEL AND NOT _CATKIN_CURRENT_PACKAGE) OR
   (PROJECT_IS_TOP_LEVEL AND (CATKIN_DEVEL_PREFIX OR DEFINED CATKIN_INSTALL_INTO_PREFIX_ROOT)))
  set(PCL_LODD_CATKIN ON)
endif()
if(PROJECT_IS_TOP_LEVEL AND NOT PCL_LODD_CATKIN AND NOT PCL_LODD_WHEEL AND "$ENV{ROS_VERSION}" STREQUAL 2)
  set(in_ros2 ON)
endif()
option(PCL_LODD_AMENT "Install as an ament package, with the ROS 2 node in place of ROS 1's" ${in_ros2})
if(PCL_LODD_CATKIN OR PCL_LODD_AMENT)
  set(CMAKE_INSTALL_LIBDIR lib)
endif()
include(GNUInstallDirs)

if(PROJECT_IS_TOP_LEVEL OR PCL_LODD_CATKIN)
  set(standalone ON)
else()
  set(standalone OFF)
endif()
option(PCL_LODD_APPS "Build the command and the other front ends" ${standalone})
option(PCL_LODD_WHEEL "Build the Python module alone, which needs no PCL" OFF)
include(CMakeDependentOption)
cmake_dependent_option(PCL_LODD_PCL "Build the libraries and programs; OFF leaves the code that needs no PCL, and its tests"
  ON "NOT PCL_LODD_WHEEL" OFF)
option(PCL_LODD_TESTS "Build the tests and benchmarks" OFF)
option(PCL_LODD_FUZZ "With the tests and Clang: instrument the library, and build the fuzzer" OFF)
option(PCL_LODD_TSAN "With the tests and Clang: build those of the kernels alone, under ThreadSanitizer" OFF)
option(PCL_LODD_WERROR "Make warnings errors" OFF)
foreach(part HIGHWAY ROS PYTHON MPI LAZ VIEWER GDAL)
  set(default AUTO)
  # Unless they ask, a project that includes this one gets no LAZ or GIS files, and a ROS workspace
  # does not wait for the viewer and the GDAL plugin.
  if((part MATCHES "LAZ|GDAL" AND NOT standalone) OR
     (part MATCHES "VIEWER|GDAL" AND (PCL_LODD_CATKIN OR PCL_LODD_AMENT)))
    set(default OFF)
  endif()
  set(PCL_LODD_${part} ${default} CACHE STRING "ON, OFF, or AUTO to build it where its dependencies are found")
endforeach()

# find_package for an optional part: required if the part is ON, and skipped if it is OFF.
macro(pcl_lodd_find part)
  if(PCL_LODD_${part} STREQUAL "AUTO")
    find_package(${ARGN} QUIET)
  elseif(PCL_LODD_${part})
    find_package(${ARGN} REQUIRED)
  endif()
endmacro()

# The same for pkg-config modules. It sets <prefix>_FOUND, and makes the target PkgConfig::<prefix>.
macro(pcl_lodd_find_modules part prefix)
  if(PCL_LODD_${part} STREQUAL "AUTO")
    pkg_check_modules(${prefix} QUIET IMPORTED_TARGET ${ARGN})
  elseif(PCL_LODD_${part})
    pkg_check_modules(${prefix} REQUIRED IMPORTED_TARGET ${ARGN})
  else()
    set(${prefix}_FOUND OFF)
  endif()
endmacro()

# Says what a build loses for want of an optional library.
function(pcl_lodd_lacks library loss)
  message(STATUS "pcl_lodd: without ${library}, ${loss}")
endfunction()

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")

# Fused multiply-adds would make the result depend on the instruction set.
if(MSVC)
  add_compile_options(/fp:precise /bigobj /utf-8)
else()
  add_compile_options(-Wall -Wextra -ffp-contract=off -fno-math-errno -fno-semantic-interposition)
endif()
if(WIN32)
  add_compile_definitions(_USE_MATH_DEFINES)
endif()
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  # A parent project with no build type still gets a fast library.
  add_compile_options(-O2)
endif()
if(PCL_LODD_WERROR)
  add_compile_options(-Werror)
endif()

# Compiles each folder of these targets as one file, because most of a file's time goes to Eigen's
# headers. Private names must therefore differ within a folder. -DCMAKE_UNITY_BUILD=OFF undoes it.
function(pcl_lodd_compile_by_folder)
  if(DEFINED CMAKE_UNITY_BUILD AND NOT CMAKE_UNITY_BUILD)
    return()
  endif()
  foreach(target ${ARGN})
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
    get_target_property(sources ${target} SOURCES)
    foreach(source ${sources})
      get_filename_component(path "${source}" ABSOLUTE)
      cmake_path(GET path PARENT_PATH folder)
      cmake_path(RELATIVE_PATH folder BASE_DIRECTORY "${PROJECT_SOURCE_DIR}")
      string(MAKE_C_IDENTIFIER "${folder}" group)
      # A Highway kernel includes itself once for each instruction set.
      file(STRINGS "${path}" includes_itself REGEX "^#define HWY_TARGET_INCLUDE")
      if(NOT includes_itself)
        set_source_files_properties("${source}" PROPERTIES UNITY_GROUP ${group})
      endif()
    endforeach()
  endforeach()
endfunction()
