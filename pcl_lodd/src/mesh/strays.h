#pragma once

#include "mesh/thin.h"

namespace pcl::lodd::detail {

/// The rows of the sites that float off the surface, one for each site.
std::vector<std::uint32_t> findStrays(const Surface& surface, const Thinned& thinned);

}  // namespace pcl::lodd::detail
