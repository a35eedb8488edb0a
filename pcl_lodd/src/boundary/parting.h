#pragma once

#include "boundary/contour.h"
#include "boundary/trace.h"
#include "view/viewpoint.h"

namespace pcl::lodd::detail {

struct JudgedCycle {
  const Cycle* cycle;
  LoopKind kind;
  double perimeter;
};

/// The gap between two of the longest rims, if they face each other across empty space. It would be
/// a hole if the surface went round its ends.
std::optional<Parting> findParting(std::vector<JudgedCycle> loops, const Viewpoint& viewpoint,
                                   const PositionOf& position_of);

}  // namespace pcl::lodd::detail
