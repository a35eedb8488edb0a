#pragma once

#include <pcl/lodd/view.h>

#include "boundary/contour.h"
#include "boundary/trace.h"

namespace pcl::lodd::detail {

/// The measured contours of the cycles that lack more points than their sampling does by chance.
TracedBoundary judgeCycles(const std::vector<Cycle>& cycles, View view, double sensitivity,
                           const PositionOf& position_of);

/// The width of the smallest round hole that counts, where Corner::gap is `gap`.
double smallestHole(double gap, double sensitivity);

}  // namespace pcl::lodd::detail
