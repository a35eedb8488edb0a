#pragma once

#include "boundary/outline.h"

namespace pcl::lodd::detail {

/// Splits an outline where it passes a point twice, and takes the crossings out of each part.
std::vector<Outline> makeSimple(Outline outline);

bool crossesItself(const std::vector<Vertex>& ring);

}  // namespace pcl::lodd::detail
