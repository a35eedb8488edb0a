#pragma once

#include "io/gis/gdal.h"
#include "io/result/report.h"

namespace pcl::lodd::detail {

/// Of a report that has a coverage.
Layer coverageLayer(const Report& report);
Layer holesLayer(const Report& report);

}  // namespace pcl::lodd::detail
