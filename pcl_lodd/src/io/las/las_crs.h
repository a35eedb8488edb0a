#pragma once

#include "io/crs/crs.h"
#include "io/las/las_header.h"

namespace pcl::lodd::detail {

/// The coordinate system that a file's records state, as WKT or as GeoTIFF keys. Appends to
/// `warnings`.
Crs lasCrs(const LasHeader& header, std::vector<std::string>& warnings);

}  // namespace pcl::lodd::detail
