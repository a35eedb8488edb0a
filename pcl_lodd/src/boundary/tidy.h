#pragma once

#include "boundary/outline.h"

namespace pcl::lodd::detail {

/// Splits an outline where it passes a point twice, and takes the crossings out of each part.
std::vector<Outline> makeSimple(Outline outline);

/// Drops single points that stick far into a hole: outliers that happen to lie in its plane.
/// True if there was one.
bool dropSpikes(Outline& hole);

}  // namespace pcl::lodd::detail
