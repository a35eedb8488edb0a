#pragma once

#include "io/cloud/cloud.h"

namespace pcl::lodd::detail {

/// Warns if the coordinates look like degrees and no system says so. If a system says so and they
/// cannot be, it warns and drops the system. It warns of longitudes beyond or across 180 degrees
/// too.
void checkDegrees(Cloud& cloud);

}  // namespace pcl::lodd::detail
