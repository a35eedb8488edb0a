#pragma once

#include "view/range_grid.h"

namespace pcl::lodd::detail {

/// Joins adjacent pixels into triangles, except across jumps in range.
Edges meshEdges(const RangeGrid& image);

}  // namespace pcl::lodd::detail
