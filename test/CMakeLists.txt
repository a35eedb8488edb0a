if(PCL_LODD_TSAN)
  add_subdirectory(kernels)
  return()
endif()
if(PCL_LODD_PCL)
  add_subdirectory(fuzz)
endif()
if(NOT PCL_LODD_APPS)
  return()
endif()

find_package(GTest REQUIRED CONFIG)
include(GoogleTest)
file(GLOB sources CONFIGURE_DEPENDS support/*.cpp fuzz/scene.cpp */*_test.cpp)
if(PCL_LODD_PCL)
  set(tested pcl_lodd_internal pcl_lodd_ros_core pcl_lodd_viewer_state)
else()
  set(tested pcl_lodd_without_pcl)
  list(FILTER sources EXCLUDE REGEX
    "/test/(apps|compatibility|features|fuzz)/[^/]*$|/(public|shown|reconstruction)_test.cpp$")
endif()
add_executable(pcl_lodd_tests ${sources})
pcl_lodd_compile_by_folder(pcl_lodd_tests)
# The library is what must be fast; its tests should compile quickly.
target_compile_options(pcl_lodd_tests PRIVATE -O1)
target_include_directories(pcl_lodd_tests PRIVATE . ../pcl_lodd ../pcl_lodd/src)
target_link_libraries(pcl_lodd_tests PRIVATE ${tested} GTest::gmock_main pcl_lodd_simd)
gtest_discover_tests(pcl_lodd_tests DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 300)
if(NOT PCL_LODD_PCL)
  return()
endif()

add_library(pcl_lodd_wide_indices OBJECT compatibility/wide_indices/classes.cpp)
target_include_directories(pcl_lodd_wide_indices BEFORE PRIVATE compatibility/wide_indices)
target_compile_options(pcl_lodd_wide_indices PRIVATE -O0)
target_link_libraries(pcl_lodd_wide_indices PRIVATE pcl_lodd)

# The benchmarks and the other tests are Python scripts, with the programs that they start.
if(NOT TARGET pcl_lodd_python)
  pcl_lodd_lacks("the Python module" "only the C++ tests are built")
  return()
endif()
if(pcl_lodd_highway_FOUND)
  add_subdirectory(benchmark EXCLUDE_FROM_ALL)
endif()

find_package(PCL REQUIRED QUIET COMPONENTS io)
add_executable(pcl_lodd_load_in_pcl io/load_in_pcl.cpp)
target_compile_options(pcl_lodd_load_in_pcl PRIVATE -O0)
target_link_libraries(pcl_lodd_load_in_pcl PRIVATE pcl_io)
target_link_options(pcl_lodd_load_in_pcl PRIVATE LINKER:--as-needed)

add_subdirectory(../docs/examples examples)
foreach(example find_holes measure_board fill_holes)
  target_compile_options(${example} PRIVATE -O0)
  target_link_options(${example} PRIVATE LINKER:--as-needed)
endforeach()

# The programs, the module and the packages, used as their users would.
find_package(Python REQUIRED COMPONENTS Interpreter)
file(GLOB scripts CONFIGURE_DEPENDS */test_*.py)
foreach(script ${scripts})
  get_filename_component(name ${script} NAME_WE)
  add_test(NAME ${name} COMMAND Python::Interpreter -B -m pytest -q ${script})
  set_tests_properties(${name} PROPERTIES TIMEOUT 1500 SKIP_REGULAR_EXPRESSION "\n[0-9]+ skipped in"
    ENVIRONMENT "PCL_LODD_BUILD=${PROJECT_BINARY_DIR};PYTHONPATH=${PROJECT_BINARY_DIR}/python:${CMAKE_CURRENT_SOURCE_DIR}")
endforeach()
# This one keeps ROS 2's PYTHONPATH, and finds the shared helpers in its working folder.
set_tests_properties(test_ros2 PROPERTIES ENVIRONMENT "" WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
# It builds the library three more times, so it has a job of its own.
set_tests_properties(test_package PROPERTIES LABELS package TIMEOUT 2400)

# So have the checks that come with the data in ../shared.
set(yardsticks "${PROJECT_SOURCE_DIR}/../shared/yardstick")
if(EXISTS "${yardsticks}")
  foreach(words "score --seeds 1 2 3" real hard "scenes --measured" public steady gauge mend
      audit traps faces meshing)
    separate_arguments(words)
    list(POP_FRONT words name)
    add_test(NAME yardstick_${name}
      COMMAND Python::Interpreter -B "${yardsticks}/${name}.py" $<TARGET_FILE:pcl_lodd_cli> ${words})
    set_tests_properties(yardstick_${name} PROPERTIES
      LABELS yardsticks TIMEOUT 1500 FAIL_REGULAR_EXPRESSION FAILS)
  endforeach()
endif()

# test_package builds this as a project of its own. Here it is only shown to clang-tidy.
add_library(pcl_lodd_consumer OBJECT EXCLUDE_FROM_ALL package/consumer/main.cpp)
target_link_libraries(pcl_lodd_consumer PRIVATE pcl_lodd)
