#pragma once

#include "view/range_image.h"

namespace pcl::lodd::detail {

/// Joins adjacent pixels into triangles, except across jumps in range.
Edges meshEdges(const RangeImage& image);

}  // namespace pcl::lodd::detail
