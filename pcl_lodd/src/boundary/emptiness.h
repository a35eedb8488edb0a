#pragma once

#include "boundary/contour.h"
#include "search/point_tree.h"

namespace pcl::lodd::detail {

/// Whether a flat hole shows points wherever one looks through it, so that no gap in them is wider
/// than their sampling leaves. `tree` is that of the `points`.
bool isFullOfPoints(const Contour& hole, const Points& points, const PointTree& tree);

}  // namespace pcl::lodd::detail
