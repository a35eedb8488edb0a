function(pcl_lodd_objects name)
  list(TRANSFORM ARGN PREPEND src/)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${ARGN})
  add_library(${name} OBJECT ${sources})
  target_include_directories(${name} PUBLIC include src)
  target_link_libraries(${name} PUBLIC Eigen3::Eigen)
  pcl_lodd_compile_by_folder(${name})
endfunction()

if(WIN32)
  set(os os/windows)
else()
  set(os os/posix)
endif()

# The stages, on plain Eigen arrays. The library and the Python module are both made of these.
pcl_lodd_objects(pcl_lodd_stages
  core/*.cpp geometry/*.cpp segment/*.cpp search/*.cpp score/*.cpp screen/*.cpp resample/*.cpp triangulate/*.cpp
  view/*.cpp boundary/*.cpp measure/*.cpp fill/*.cpp mesh/*.cpp paper/*.cpp coverage/*.cpp faces/*.cpp
  pipeline/*.cpp ${os}/memory.cpp)
target_link_libraries(pcl_lodd_stages PRIVATE
  Boost::headers OpenMP::OpenMP_CXX PkgConfig::pcl_lodd_qhull pcl_lodd_simd)
# Eigen's own threads would make sums depend on their number.
target_compile_definitions(pcl_lodd_stages PRIVATE EIGEN_DONT_PARALLELIZE)

# Files, surveys and the public functions over them, which need no PCL either.
pcl_lodd_objects(pcl_lodd_files io/*.cpp os/paths.cpp
  ${os}/companion.cpp ${os}/filter.cpp ${os}/input_file.cpp ${os}/output_*.cpp)
target_link_libraries(pcl_lodd_files PRIVATE
  Boost::headers nlohmann_json::nlohmann_json PkgConfig::pcl_lodd_parsers ${CMAKE_DL_LIBS})
pcl_lodd_objects(pcl_lodd_survey survey/*.cpp)
pcl_lodd_objects(pcl_lodd_tasks tasks/*.cpp)
target_compile_definitions(pcl_lodd_tasks PRIVATE PCL_LODD_VERSION="${PROJECT_VERSION}")
set_target_properties(pcl_lodd_tasks PROPERTIES VISIBILITY_INLINES_HIDDEN ON)
pcl_lodd_objects(pcl_lodd_picture ../picture/*.cpp)
pcl_lodd_objects(pcl_lodd_page page/*.cpp)
add_subdirectory(src/page)
target_sources(pcl_lodd_page PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/src/page/form.cpp")
target_link_libraries(pcl_lodd_page PRIVATE Boost::headers nlohmann_json::nlohmann_json)
foreach(target pcl_lodd_tasks pcl_lodd_picture pcl_lodd_page)
  target_include_directories(${target} PRIVATE .)
endforeach()
set(io_objects pcl_lodd_files pcl_lodd_survey pcl_lodd_tasks pcl_lodd_picture pcl_lodd_page)
add_subdirectory(companions)

# A link takes only what it calls from this archive. The viewer draws with its `picture`.
add_library(pcl_lodd_archive STATIC)
target_link_libraries(pcl_lodd_archive PRIVATE pcl_lodd_stages pcl_lodd_files pcl_lodd_picture)
target_include_directories(pcl_lodd_archive INTERFACE .)

# Gives whatever links `name` all the code of these object libraries, and no include folder.
function(pcl_lodd_bundle name)
  add_library(${name} INTERFACE)
  foreach(objects ${ARGN})
    target_link_libraries(${name} INTERFACE $<TARGET_OBJECTS:${objects}> $<LINK_ONLY:${objects}>)
  endforeach()
  add_dependencies(${name} pcl_lodd_companions)
endfunction()

# Both libraries in one, for the Python module.
pcl_lodd_bundle(pcl_lodd_without_pcl pcl_lodd_stages ${io_objects})
target_include_directories(pcl_lodd_without_pcl INTERFACE include)
target_link_libraries(pcl_lodd_without_pcl INTERFACE Eigen3::Eigen)
if(NOT PCL_LODD_PCL)
  return()
endif()

pcl_lodd_objects(pcl_lodd_adapter adapter/*.cpp)
# With PCL_NO_PRECOMPILE, any Feature instantiates FLANN, which needs LZ4.
set(pcl_libraries Eigen3::Eigen pcl_common pcl_kdtree pcl_search lz4)
target_link_libraries(pcl_lodd_adapter PRIVATE ${pcl_libraries})

# A library that exports the names in exports/<target>.map, and hides all others.
function(pcl_lodd_library target public_name)
  add_library(${target} SHARED)
  add_library(pcl_lodd::${public_name} ALIAS ${target})
  set(exports "${CMAKE_CURRENT_SOURCE_DIR}/exports/${target}.map")
  # A minor release may add members to public structs, so programs are compiled again for it.
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${public_name} LINK_DEPENDS "${exports}"
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
  target_compile_features(${target} PUBLIC cxx_std_17)
  target_include_directories(${target} PUBLIC
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_link_options(${target} PRIVATE
    "LINKER:--version-script=${exports}" LINKER:-Bsymbolic-functions LINKER:--as-needed)
endfunction()

pcl_lodd_library(pcl_lodd pcl_lodd)
target_link_libraries(pcl_lodd PUBLIC ${pcl_libraries} PRIVATE pcl_lodd_stages pcl_lodd_adapter)

# The first library hides the stages, so this one holds its own copy of those that it calls.
pcl_lodd_library(pcl_lodd_io io)
target_link_libraries(pcl_lodd_io PRIVATE ${io_objects} pcl_lodd_archive PUBLIC pcl_lodd)
add_dependencies(pcl_lodd_io pcl_lodd_companions)

# For unit tests and benchmarks: the code of both libraries, with the private headers.
pcl_lodd_bundle(pcl_lodd_internal pcl_lodd_stages pcl_lodd_adapter ${io_objects})
target_include_directories(pcl_lodd_internal INTERFACE . include src)
target_link_libraries(pcl_lodd_internal INTERFACE ${pcl_libraries})
target_link_options(pcl_lodd_internal INTERFACE LINKER:--as-needed)
if(PCL_LODD_APPS OR PCL_LODD_TESTS)
  # A program that holds that code looks for the companions beside itself.
  file(MAKE_DIRECTORY "${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
  file(CREATE_LINK "${CMAKE_LIBRARY_OUTPUT_DIRECTORY}/pcl_lodd_companions"
    "${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/pcl_lodd_companions" SYMBOLIC)
endif()
