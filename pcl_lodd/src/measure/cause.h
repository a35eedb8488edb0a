#pragma once

#include "measure/depth_step.h"

namespace pcl::lodd::detail {

/// Why a sensor has no points in a hole.
Cause causeOf(const Contour& hole, const GapProfile& gap, const Rays& rays);

}  // namespace pcl::lodd::detail
