#pragma once

#include "boundary/surface.h"

namespace pcl::lodd::detail {

/// 1 for each site that floats off the surface, and 0 for the others.
std::vector<std::uint8_t> findStrays(const Surface& surface);

}  // namespace pcl::lodd::detail
