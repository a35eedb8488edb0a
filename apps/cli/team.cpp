#include "cli/team.h"

#include <cstdlib>

#ifdef PCL_LODD_WITH_MPI
#include <boost/mpi/collectives/all_reduce.hpp>
#include <boost/mpi/communicator.hpp>
#include <boost/mpi/environment.hpp>
#endif

namespace pcl::lodd::app {
namespace {

// Starting MPI without a launcher takes time, and fails in many containers.
bool launchedByMpi() {
  return std::getenv("OMPI_COMM_WORLD_SIZE") != nullptr || std::getenv("PMIX_RANK") != nullptr ||
         std::getenv("PMI_RANK") != nullptr;
}

#ifdef PCL_LODD_WITH_MPI
void withRanks(const std::function<void(const detail::Team&)>& work) {
  const boost::mpi::environment environment(boost::mpi::threading::funneled, false);
  const boost::mpi::communicator world;
  work({world.rank(), world.size(), [&](const std::function<void()>& step) {
          std::exception_ptr failure;
          try {
            step();
          } catch (...) {
            failure = std::current_exception();
          }
          const int failures = boost::mpi::all_reduce(
              world, failure ? 1 : 0,
              std::plus<int>());  // NOLINT(modernize-use-transparent-functors):
                                  // Boost maps this one to MPI_SUM
          if (failure) std::rethrow_exception(failure);
          if (failures > 0) throw std::runtime_error("stopped, because another rank failed");
        }});
}
#else
void withRanks(const std::function<void(const detail::Team&)>& /*work*/) {
  throw std::runtime_error(
      "this build has no MPI; run it without mpirun, or build with PCL_LODD_MPI=ON");
}
#endif

}  // namespace

void withTeam(const std::function<void(const detail::Team&)>& work) {
  if (launchedByMpi())
    withRanks(work);
  else
    work({});
}

}  // namespace pcl::lodd::app
