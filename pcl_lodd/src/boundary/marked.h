#pragma once

#include "boundary/contour.h"

namespace pcl::lodd::detail {

/// For a ratio method: reduces the contours to their `marked` rows, and drops those with too few.
void keepMarked(TracedBoundary& boundary, const std::function<bool(Row)>& marked);

}  // namespace pcl::lodd::detail
