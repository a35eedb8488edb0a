#pragma once

#include "io/cloud/cloud.h"

namespace pcl::lodd::detail {

/// Where the points lie along the first three axes, without the outer hundredth at each end.
struct Extent {
  Eigen::Vector3d low = Eigen::Vector3d::Zero();
  Eigen::Vector3d middle = Eigen::Vector3d::Zero();
  Eigen::Vector3d high = Eigen::Vector3d::Zero();
};
Extent extentOf(const Cloud& cloud);

/// The distance between neighbouring floats of this magnitude.
double floatStep(double magnitude);

/// Whether rounding to `step` visibly moves so many points, spread over the extent.
bool roundingShows(double step, const Extent& extent, std::size_t points);

/// A warning if float coordinates lie so far out that rounding moved them visibly; or else empty.
std::string precisionWarning(const Cloud& cloud);

}  // namespace pcl::lodd::detail
