#pragma once

#include "geometry/polygon.h"

namespace pcl::lodd::detail {

/// A closed line as a simple, counter-clockwise polygon with few corners; empty if it has no area.
/// Each vertex has a tolerance, by which it may stray from a straight side. A side whose vertices
/// are mostly `exact` takes its line from those alone.
Polygon simplified(const Polygon& loop, const std::vector<double>& tolerances,
                   const std::vector<bool>& exact = {});

}  // namespace pcl::lodd::detail
