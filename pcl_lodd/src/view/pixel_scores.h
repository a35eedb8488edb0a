#pragma once

#include "score/direction_kernel.h"
#include "view/range_grid.h"

namespace pcl::lodd::detail {

/// LoDD of each point from the 20 pixels nearest to it; NaN if it is invalid. A point that shares
/// its place with a pixel gets that pixel's score, and one off the grid gets 0.
std::vector<float> scorePixels(const RangeGrid& image, const LoddFormula& formula);

}  // namespace pcl::lodd::detail
