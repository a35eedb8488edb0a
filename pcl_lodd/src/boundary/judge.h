#pragma once

#include "boundary/contour.h"
#include "boundary/trace.h"
#include "view/viewpoint.h"

namespace pcl::lodd::detail {

/// The measured contours of the cycles that lack more points than their sampling does by chance.
TracedBoundary judgeCycles(const std::vector<Cycle>& cycles, const Viewpoint& viewpoint,
                           double sensitivity, const PositionOf& position_of);

}  // namespace pcl::lodd::detail
