#pragma once

#include "io/crs/crs.h"
#include "io/las/las_header.h"

namespace pcl::lodd::detail {

/// The coordinate system that a file's records state, as WKT or as GeoTIFF keys. Appends to
/// `warnings`.
Crs lasCrs(const LasHeader& header, std::vector<std::string>& warnings);

/// Rewrites a record of WKT 2 as WKT 1, the only form that LAS knows before version 1.5. That loads
/// GDAL. Appends to `warnings` where it cannot be done. It also sets the bit for WKT, which point
/// formats from 6 on need even without a system, unless GeoTIFF keys rely on its being clear.
void useWkt1(LasHeader& header, std::vector<std::string>& warnings);

}  // namespace pcl::lodd::detail
