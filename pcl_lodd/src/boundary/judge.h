#pragma once

#include <pcl/lodd/view.h>

#include "boundary/outline.h"
#include "boundary/trace.h"

namespace pcl::lodd::detail {

/// The measured outlines of the cycles that lack more points than their sampling does by chance.
Boundary judgeCycles(const std::vector<Cycle>& cycles, View view, double sensitivity,
                     const PositionOf& position_of);

/// The width of the smallest round hole that counts, where Corner::gap is `gap`.
double smallestHole(double gap, double sensitivity);

}  // namespace pcl::lodd::detail
