// The public functions for points in a coordinate system. They work in its work frame, and give
// positions in the system's own.
#pragma once

#include <pcl/lodd/fill.h>
#include <pcl/lodd/options.h>

#include "io/crs/work_frame.h"

namespace pcl::lodd::detail {

Result detectInSystem(const Crs& crs, Matrix<double> points, Options options, Sensor sensor);

Filling fillInSystem(const Crs& crs, Matrix<double> points, const std::vector<Loop>& loops,
                     FillOptions options);

}  // namespace pcl::lodd::detail
