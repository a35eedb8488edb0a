#pragma once

#include <functional>

#include "boundary/outline.h"
#include "search/site_tree.h"

namespace pcl::lodd::detail {

/// For a ratio method: reduces the outlines to their `marked` sites, and drops those with too few.
void keepMarked(Boundary& boundary, const std::function<bool(Site)>& marked);

}  // namespace pcl::lodd::detail
