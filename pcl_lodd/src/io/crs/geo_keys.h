#pragma once

#include "io/crs/crs.h"

namespace pcl::lodd::detail {

/// The content of GeoTIFF's three tags.
struct GeoKeys {
  std::string_view directory;
  std::string_view doubles;
  std::string_view texts;
};

/// The system that the keys describe. Without GDAL it has its units alone. If it has no WKT though
/// the keys name a system, `fault` says why.
Crs crsOfKeys(const GeoKeys& keys, std::string& fault);

/// In metres; 0 if the keys state none.
double heightUnitOfKeys(const GeoKeys& keys);

}  // namespace pcl::lodd::detail
