#pragma once

#include <pcl/lodd/options.h>

#include "coverage/coverage.h"
#include "coverage/shore.h"

namespace pcl::lodd::detail {

struct Voids {
  /// A hole for each void, and a rim for each piece of land. Their vertices are those of the
  /// region's outer ring.
  TracedBoundary boundary;
  Coverage coverage;
  /// For the user; empty unless some returns were left out.
  std::string note;
};

/// The USGS's data voids: the Delaunay cells that an empty square of four pulse spacings can cover,
/// at any angle, within the returns' convex hull. `detected` are the loops of the detection. A
/// return that lies farther from them than they extend is a blunder, and no part of that hull. Of
/// the options, the diameter limits apply.
Voids findVoids(std::vector<ShorePoint> shore, const std::vector<Contour>& detected,
                double pulse_spacing, const Options& options);

}  // namespace pcl::lodd::detail
