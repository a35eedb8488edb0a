#pragma once

#include <string>

#include "boundary/surface.h"

namespace pcl::lodd::detail {

/// Why the cloud as a whole is no surface; empty if it is one.
std::string whyNoSurface(const Surface& surface);

}  // namespace pcl::lodd::detail
