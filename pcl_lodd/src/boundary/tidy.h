#pragma once

#include "boundary/outline.h"

namespace pcl::lodd::detail {

/// Splits an outline where it passes a point twice, and takes the crossings out of each part.
std::vector<Outline> makeSimple(Outline outline);

/// Drops the points that stick into a hole and would narrow it: outliers that happen to lie in its
/// plane, and what noise has spilled over its edge. True if there was one.
bool dropIntruders(Outline& hole);

}  // namespace pcl::lodd::detail
