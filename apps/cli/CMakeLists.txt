add_executable(pcl_lodd_cli
  main.cpp detect.cpp fill.cpp survey.cpp team.cpp cluster.cpp split.cpp table_input.cpp
  binding.cpp inspection.cpp mapping.cpp)
pcl_lodd_compile_by_folder(pcl_lodd_cli)
set_target_properties(pcl_lodd_cli PROPERTIES OUTPUT_NAME pcl_lodd)
target_link_libraries(pcl_lodd_cli PRIVATE pcl_lodd_page pcl_lodd_common)

set(MPI_CXX_SKIP_MPICXX ON)
pcl_lodd_find(MPI MPI COMPONENTS CXX)
pcl_lodd_find(MPI Boost CONFIG COMPONENTS mpi serialization)
if(PCL_LODD_MPI AND TARGET MPI::MPI_CXX AND TARGET Boost::mpi)
  target_compile_definitions(pcl_lodd_cli PRIVATE PCL_LODD_WITH_MPI)
  target_link_libraries(pcl_lodd_cli PRIVATE Boost::mpi Boost::serialization MPI::MPI_CXX)
else()
  pcl_lodd_lacks("MPI and Boost.MPI" "a survey runs in one process")
endif()
