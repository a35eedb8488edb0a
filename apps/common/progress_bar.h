#pragma once

#include "tasks/cloud_tasks.h"

namespace pcl::lodd::app {

/// Detects with a progress bar on standard error, if that is a terminal.
Result detectWithProgress(const detail::Cloud& cloud, Options options);

}  // namespace pcl::lodd::app
