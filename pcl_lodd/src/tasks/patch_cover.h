#pragma once

#include "boundary/contour.h"
#include "view/scan.h"

namespace pcl::lodd::detail {

/// Drops the loops of a sensor's scan that added points close. Those are some rows of `all`, which
/// also has the scan's points. A hole is closed if they adjoin its edge and no ray through it
/// passes clear of all points. A rim is closed if they adjoin nearly all of it, as around an
/// island.
void dropClosedLoops(Scan& scan, const Points& all, const std::vector<int>& added,
                     std::vector<Contour>& contours);

}  // namespace pcl::lodd::detail
