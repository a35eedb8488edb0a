#include "cli/team.h"

#include <cstdlib>
#include <optional>

#include "cli/binding.h"

#ifdef PCL_LODD_WITH_MPI
#include <boost/mpi/collectives/all_reduce.hpp>
#include <boost/mpi/collectives/broadcast.hpp>
#include <boost/mpi/communicator.hpp>
#include <boost/mpi/environment.hpp>
#include <boost/mpi/operations.hpp>
#include <boost/serialization/string.hpp>
#endif

namespace pcl::lodd::app {
namespace {

// Starting MPI without a launcher takes time, and fails in many containers.
bool launchedByMpi() {
  return std::getenv("OMPI_COMM_WORLD_SIZE") != nullptr || std::getenv("PMIX_RANK") != nullptr ||
         std::getenv("PMI_RANK") != nullptr;
}

#ifdef PCL_LODD_WITH_MPI
/// Runs a step, and throws on every rank if it throws on one. mpirun kills all ranks as soon as one
/// exits, so each must be able to name the cause.
void runOnAllRanks(const boost::mpi::communicator& world, const std::function<void()>& step) {
  std::optional<std::string> failure;
  try {
    step();
  } catch (const std::bad_alloc&) {
    failure = "there is not enough memory";
  } catch (const std::exception& error) {
    failure = error.what();
  }
  const int first_failed = boost::mpi::all_reduce(world, failure ? world.rank() : world.size(),
                                                  boost::mpi::minimum<int>());
  if (first_failed == world.size()) return;
  std::string cause = failure.value_or("");
  boost::mpi::broadcast(world, cause, first_failed);
  throw std::runtime_error(failure.value_or("stopped, because rank " +
                                            std::to_string(first_failed) + " failed: " + cause));
}

void withRanks(int threads, const std::function<void(const io::Team&)>& work) {
  const boost::mpi::environment environment(boost::mpi::threading::funneled, false);
  const boost::mpi::communicator world;
  if (world.rank() == 0) warnIfBound(threads);
  work({world.rank(), world.size(), [&](const auto& step) { runOnAllRanks(world, step); }});
}
#else
void withRanks(int /*threads*/, const std::function<void(const io::Team&)>& /*work*/) {
  throw std::runtime_error(
      "this build has no MPI; run it without mpirun, or build with PCL_LODD_MPI=ON");
}
#endif

}  // namespace

void withTeam(int threads, const std::function<void(const io::Team&)>& work) {
  if (launchedByMpi()) {
    withRanks(threads, work);
  } else {
    work({});
  }
}

}  // namespace pcl::lodd::app
