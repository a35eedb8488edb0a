#pragma once

#include "view/binning.h"

namespace pcl::lodd::detail {

/// The chord between two rays of one ring is normal to the axis. RANSAC finds the axis that has
/// such a chord in most fans, and least squares refine it.
std::optional<Eigen::Vector3f> spinAxis(const std::vector<RayBundle::Fan>& fans);

/// The axis that makes the rings flattest. Whole rings fix it far better than short chords do.
/// `samples` has some rows of each.
Eigen::Vector3f flattestAxis(const std::vector<Eigen::Vector3f>& rays,
                             const std::vector<std::vector<std::uint32_t>>& samples);

}  // namespace pcl::lodd::detail
