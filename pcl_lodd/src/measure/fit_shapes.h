#pragma once

#include "boundary/contour.h"
#include "view/scan.h"
#include "view/viewpoint.h"

namespace pcl::lodd::detail {

/// Gives each closed loop its shape and its true diameter, and with a sensor finds the depth steps
/// and each hole's cause. The contours keep their order, which may then no longer be by size.
void fitShapes(std::vector<Contour>& contours, Scan& scan, const Viewpoint& viewpoint,
               const Progress& progress = {});

}  // namespace pcl::lodd::detail
