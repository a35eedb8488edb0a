// The points that filling adds to a sensor's scan are no rays: they lie behind what cast a shadow,
// before what an opening shows, and on no pixel. Taken for rays, they would tear the scan anew.
#pragma once

#include <pcl/lodd/options.h>
#include <pcl/lodd/result.h>

#include "io/cloud/cloud.h"

namespace pcl::lodd::detail {

/// For a sensor's scan, the loops of the measured points less those that the added points close. In
/// the other views all points are one surface. Nothing unless the cloud has been filled.
std::optional<Result> detectInFilledScan(const Cloud& cloud, const Options& options);

}  // namespace pcl::lodd::detail
