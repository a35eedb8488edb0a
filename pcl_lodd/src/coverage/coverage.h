#pragma once

#include <pcl/lodd/io/coverage.h>

#include "boundary/contour.h"
#include "geometry/polygon.h"

namespace pcl::lodd::detail {

using io::Coverage;
using io::Region;

double areaOf(const std::vector<Region>& regions);

/// Nests numbered loops by where they lie on the map.
Coverage coverageOf(const std::vector<Contour>& contours);

}  // namespace pcl::lodd::detail
