#pragma once

#include <pcl/lodd/options.h>

#include "coverage/coverage.h"
#include "coverage/footprint.h"

namespace pcl::lodd::detail {

struct Voids {
  /// A hole for each void, and a rim for each piece of land. Their vertices are the points that lie
  /// on the region's outer ring.
  TracedBoundary boundary;
  Coverage coverage;
};

/// The USGS's data voids: all that is swept by a north-aligned square of four pulse spacings, while
/// it holds no point and lies within the points' convex hull. The land is what no such square
/// reaches, from inside the hull or outside. Of the options, the diameter limits apply.
Voids findVoids(const Footprint& footprint, double pulse_spacing, const Options& options);

}  // namespace pcl::lodd::detail
