#pragma once

#include "boundary/contour.h"
#include "boundary/trace.h"
#include "view/viewpoint.h"

namespace pcl::lodd::detail {

/// The gap between two of the longest rims, if they face each other across empty space. It would be
/// a hole if the surface went round its ends. `rims` come longest first.
std::optional<Parting> findParting(const std::vector<const Cycle*>& rims,
                                   const Viewpoint& viewpoint, const PositionOf& position_of);

}  // namespace pcl::lodd::detail
