#pragma once

#include "boundary/outline.h"

namespace pcl::lodd::detail {

/// Drops the points that stick into a hole and would narrow it: outliers that happen to lie in its
/// plane, and what noise has spilled over its edge. True if there was one.
bool dropIntruders(Outline& hole);

}  // namespace pcl::lodd::detail
