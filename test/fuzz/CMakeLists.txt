set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
set(checks -O1 -g1 -UNDEBUG -D_GLIBCXX_ASSERTIONS ${sanitizers})
set(harness exercise.cpp mutate.cpp ../support/e57_file.cpp ../support/sample_files.cpp)

add_library(pcl_lodd_fuzz_target OBJECT EXCLUDE_FROM_ALL exercise.cpp message.cpp scene.cpp target.cpp
  ../support/e57_file.cpp)
target_include_directories(pcl_lodd_fuzz_target PRIVATE ..)
target_link_libraries(pcl_lodd_fuzz_target PUBLIC pcl_lodd_internal)

if(PCL_LODD_FUZZ)
  # The whole library is instrumented, so that a message's points test the detector too.
  foreach(target pcl_lodd_stages pcl_lodd_files pcl_lodd_adapter pcl_lodd_fuzz_target)
    target_compile_options(${target} PRIVATE ${checks} -fsanitize=fuzzer-no-link)
  endforeach()
  add_executable(pcl_lodd_fuzz ../support/scans.cpp ../support/shapes.cpp)
  target_include_directories(pcl_lodd_fuzz PRIVATE ..)
  target_link_libraries(pcl_lodd_fuzz PRIVATE pcl_lodd_fuzz_target)
  target_link_options(pcl_lodd_fuzz PRIVATE ${sanitizers} -fsanitize=fuzzer)
endif()

# The readers and writers alone, built again under the sanitizers.
set(library "${PROJECT_SOURCE_DIR}/pcl_lodd")
file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${library}/src/io/*.cpp"
  "${library}/src/os/paths.cpp" "${library}/src/os/posix/*.cpp")
list(FILTER sources EXCLUDE REGEX "/(report|summary|shape_text|holes_table|loop_file|filled_rows)\\.cpp$")
list(FILTER sources EXCLUDE REGEX "/(tour|open_edges|why_open|totals|layers|layer_files)\\.cpp$")
# Meshes are judged with the search tree.
foreach(name core/buffer_pool core/no_returns core/parallel core/points core/threads pipeline/note
    search/point_tree search/sort_keys search/spatial_order)
  list(APPEND sources "${library}/src/${name}.cpp")
endforeach()
add_executable(pcl_lodd_mutate ${harness} ${sources})
pcl_lodd_compile_by_folder(pcl_lodd_mutate)
target_include_directories(pcl_lodd_mutate PRIVATE .. "${library}/include" "${library}/src")
target_link_libraries(pcl_lodd_mutate PRIVATE
  Boost::headers Eigen3::Eigen OpenMP::OpenMP_CXX pcl_lodd_simd PkgConfig::pcl_lodd_parsers)
# It runs once, so the time to compile it counts most.
target_compile_options(pcl_lodd_mutate PRIVATE ${checks} -Og)
target_link_options(pcl_lodd_mutate PRIVATE ${sanitizers})
add_test(NAME MutatedFilesUnderSanitizers COMMAND pcl_lodd_mutate)
