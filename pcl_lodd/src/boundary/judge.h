#pragma once

#include "boundary/contour.h"
#include "boundary/trace.h"
#include "view/viewpoint.h"

namespace pcl::lodd::detail {

/// Whether a hole is full of points. It is empty where they are not all at hand, as in a survey.
using IsFull = std::function<bool(const Contour&)>;

/// The measured contours of the cycles that lack more points than their sampling does by chance.
TracedBoundary judgeCycles(const std::vector<Cycle>& cycles, const Viewpoint& viewpoint,
                           double sensitivity, const PositionOf& position_of,
                           const IsFull& is_full);

}  // namespace pcl::lodd::detail
