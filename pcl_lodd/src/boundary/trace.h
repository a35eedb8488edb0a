#pragma once

#include "boundary/gaps.h"

namespace pcl::lodd::detail {

/// The gaps up close, and from afar wherever those leave a boundary unfinished.
std::vector<Gap> collectGaps(const Surface& surface, double sensitivity);

/// From gaps to the classified and measured outlines that chance does not explain.
Boundary traceGaps(std::vector<Gap> gaps);

/// Reduces the outlines to their `marked` sites, and drops those with too few of them.
void keepMarked(Boundary& boundary, const std::function<bool(Site)>& marked);

}  // namespace pcl::lodd::detail
