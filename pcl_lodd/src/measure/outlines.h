#pragma once

#include "boundary/contour.h"
#include "view/viewpoint.h"

namespace pcl::lodd::detail {

/// Gives each closed loop, whose shape is final, its outline and its shape's area and perimeter.
/// The holes lose the area of their islands.
void outlineLoops(std::vector<Contour>& contours, const Viewpoint& viewpoint);

}  // namespace pcl::lodd::detail
