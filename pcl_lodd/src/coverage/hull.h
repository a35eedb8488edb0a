#pragma once

#include "coverage/lattice.h"

namespace pcl::lodd::detail {

/// The centres of the squares, of the smallest void's size, that lie within the points' convex
/// hull. Its slanted sides become stairs. Throws std::invalid_argument if those are too many.
LatticeSet centresWithinHull(std::vector<LatticePoint> points);

}  // namespace pcl::lodd::detail
