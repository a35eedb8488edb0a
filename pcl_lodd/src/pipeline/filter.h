#pragma once

#include <pcl/lodd/options.h>

#include "boundary/contour.h"

namespace pcl::lodd::detail {

/// Whether the options may leave out a hole for its diameter, shape or cause.
bool filtersHoles(const Options& options);

/// Leaves out the holes that the options do not choose. The points of one that is too narrow count
/// as surface, and those of the others stay on the boundary. Returns why no hole is left, if some
/// were.
Diagnostics::NoHole filterHoles(TracedBoundary& boundary, const Options& options);

}  // namespace pcl::lodd::detail
