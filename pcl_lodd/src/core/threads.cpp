#include "core/threads.h"

#include <omp.h>

namespace pcl::lodd::detail {

int threadCount() { return omp_get_max_threads(); }

}  // namespace pcl::lodd::detail
