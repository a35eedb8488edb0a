#pragma once

#include <pcl/lodd/io/report.h>

#include "io/cloud/cloud.h"
#include "io/result/map.h"
#include "io/result/report.h"

namespace pcl::lodd::detail {

/// Throws std::invalid_argument for a cloud whose x and y are no map.
void requireMap(const Cloud& cloud);

/// What is asked of a cloud's map. It chooses the points that data voids are measured in. Throws
/// std::invalid_argument or FileError for a cloud that cannot serve.
MapRequest prepareForMap(io::Cloud& cloud, const io::MapOptions& map);

/// Warns if the report's data voids come of a pulse spacing that cannot be meant.
void warnOfVoids(const Report& report, const io::MapOptions& map);

/// The coverage of a report that was made without one.
Coverage coverageAlong(const Report& report, const LoopPath& path_of);

/// The report of a detection in a file's cloud, with the cloud's coordinate system, and its
/// coverage if that is wanted. Data voids, if they are asked for, replace the result's loops.
Report reportOn(const Cloud& cloud, const Options& options, const MapRequest& request,
                Result& result);

}  // namespace pcl::lodd::detail
