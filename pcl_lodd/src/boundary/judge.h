#pragma once

#include "boundary/outline.h"

namespace pcl::lodd::detail {

/// Measures and classifies a simple outline, and adds it to the boundary as a loop or as loose
/// points, unless chance explains it.
void judge(Outline outline, Boundary& boundary);

}  // namespace pcl::lodd::detail
