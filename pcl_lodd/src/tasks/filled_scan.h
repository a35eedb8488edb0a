// The points that filling adds to a sensor's scan are no rays: they lie behind what cast a shadow,
// before what an opening shows, and on no pixel. Taken for rays, they would tear the scan anew.
#pragma once

#include <pcl/lodd/options.h>
#include <pcl/lodd/result.h>

#include "io/cloud/cloud.h"

namespace pcl::lodd::detail {

/// The loops of the measured points, as their sensor saw them, less those that the added points
/// close. Nothing unless the cloud is such a scan and has been filled.
std::optional<Result> detectInFilledScan(const Cloud& cloud, const Options& options);

}  // namespace pcl::lodd::detail
