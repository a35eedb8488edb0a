#include "cli/binding.h"

#include <sched.h>

#include <cstring>
#include <iostream>

#include "common/text.h"

namespace pcl::lodd::app {

void warnIfBound(int threads) {
  cpu_set_t own, usable;
  if (sched_getaffinity(0, sizeof own, &own) != 0) return;
  // Asking for every core shows how many of them a container or a batch system grants.
  std::memset(&usable, 0xFF, sizeof usable);
  const bool known = sched_setaffinity(0, sizeof usable, &usable) == 0 &&
                     sched_getaffinity(0, sizeof usable, &usable) == 0;
  sched_setaffinity(0, sizeof own, &own);
  const int cores = CPU_COUNT(&own);
  if (!known || cores >= CPU_COUNT(&usable) || (threads > 0 && threads <= cores)) return;
  std::cerr << "warning: mpirun: a rank is bound to " + std::to_string(cores) + " of " +
                   countOf(CPU_COUNT(&usable), "core") +
                   ", so its threads cannot use the others; add `--bind-to none` to mpirun, or "
                   "start a rank for each core and add `--threads 1` here\n";
}

}  // namespace pcl::lodd::app
