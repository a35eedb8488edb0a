# The readers and writers again, under ASan and UBSan. With Clang, also the fuzzer.
set(library "${PROJECT_SOURCE_DIR}/pcl_lodd")
file(GLOB sources CONFIGURE_DEPENDS "${library}/src/io/*.cpp")
list(FILTER sources EXCLUDE REGEX "/(report|loop_file|filled_rows)\\.cpp$")
add_library(pcl_lodd_sanitized STATIC
  ${sources} "${library}/src/core/parallel.cpp" exercise.cpp ../support/sample_files.cpp)
target_include_directories(pcl_lodd_sanitized PUBLIC .. "${library}/include" "${library}/src")
target_link_libraries(pcl_lodd_sanitized PUBLIC Eigen3::Eigen OpenMP::OpenMP_CXX PkgConfig::pcl_lodd_lzf)
set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
target_compile_options(pcl_lodd_sanitized PUBLIC -O1 -g1 -UNDEBUG -D_GLIBCXX_ASSERTIONS ${sanitizers})
target_link_options(pcl_lodd_sanitized PUBLIC ${sanitizers})

add_executable(pcl_lodd_mutate mutate.cpp)
target_link_libraries(pcl_lodd_mutate PRIVATE pcl_lodd_sanitized)
add_test(NAME MutatedFilesUnderSanitizers COMMAND pcl_lodd_mutate)

add_library(pcl_lodd_fuzz_target OBJECT target.cpp)
target_link_libraries(pcl_lodd_fuzz_target PUBLIC pcl_lodd_sanitized)
if(CMAKE_CXX_COMPILER_ID STREQUAL Clang)
  target_compile_options(pcl_lodd_sanitized PUBLIC -fsanitize=fuzzer-no-link)
  add_executable(pcl_lodd_fuzz)
  target_link_libraries(pcl_lodd_fuzz PRIVATE pcl_lodd_fuzz_target)
  target_link_options(pcl_lodd_fuzz PRIVATE -fsanitize=fuzzer)
endif()
