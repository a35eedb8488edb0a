#pragma once

#include "measure/nearby/rays.h"

namespace pcl::lodd::detail {

/// Why a sensor has no points in a hole.
Cause causeOf(const Contour& hole, const Rays& rays);

}  // namespace pcl::lodd::detail
