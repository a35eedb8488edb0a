#pragma once

#include "boundary/gaps.h"

namespace pcl::lodd::detail {

/// The gaps up close, and from afar wherever those leave a boundary unfinished.
std::vector<Gap> collectGaps(const Surface& surface, double sensitivity);

/// From gaps to the classified and measured outlines that chance does not explain.
Boundary traceGaps(std::vector<Gap> gaps);

}  // namespace pcl::lodd::detail
