# For ./dev tsan alone. Other builds have these tests in pcl_lodd_tests.
find_package(GTest REQUIRED CONFIG)
file(GLOB sources CONFIGURE_DEPENDS *_test.cpp)
add_executable(pcl_lodd_kernel_tests ${sources} ../support/scans.cpp ../support/shapes.cpp)
pcl_lodd_compile_by_folder(pcl_lodd_kernel_tests)
target_include_directories(pcl_lodd_kernel_tests PRIVATE ..)
target_link_libraries(pcl_lodd_kernel_tests PRIVATE pcl_lodd_stages GTest::gtest_main)
