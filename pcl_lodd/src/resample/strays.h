#pragma once

#include "resample/resampled.h"

namespace pcl::lodd::detail {

/// The rows of the points that float off the surface, one for each point.
std::vector<std::uint32_t> findStrays(const LocalGeometry& geometry, const Resampled& resampled);

}  // namespace pcl::lodd::detail
