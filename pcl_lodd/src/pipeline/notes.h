#pragma once

#include <pcl/lodd/options.h>

#include "boundary/outline.h"
#include "view/edges.h"

namespace pcl::lodd::detail {

/// Applies the diameter limits, numbers the outlines, and returns Result::note for them.
std::string finish(Boundary& boundary, const Edges& edges, const Options& options,
                   const Eigen::Vector3d& viewpoint);

}  // namespace pcl::lodd::detail
