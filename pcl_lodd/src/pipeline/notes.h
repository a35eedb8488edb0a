#pragma once

#include <pcl/lodd/options.h>

#include "boundary/contour.h"
#include "view/edges.h"

namespace pcl::lodd::detail {

/// Applies the diameter limits, numbers the contours, and returns Result::note for them.
std::string finish(TracedBoundary& boundary, const Edges& edges, const Options& options,
                   const Eigen::Vector3d& viewpoint);

}  // namespace pcl::lodd::detail
