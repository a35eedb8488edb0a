#pragma once

#include "boundary/outline.h"

namespace pcl::lodd::detail {

/// For a ratio method: reduces the outlines to their `marked` rows, and drops those with too few.
void keepMarked(Boundary& boundary, const std::function<bool(Row)>& marked);

}  // namespace pcl::lodd::detail
