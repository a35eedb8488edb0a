#pragma once

#include <pcl/lodd/matrix.h>
#include <pcl/lodd/options.h>
#include <pcl/lodd/result.h>

namespace pcl::lodd::detail {

/// A ratio method in any dimension, in double precision and with no loops.
/// Method::automatic means Method::alodd.
Result detectInTable(const MatrixRef<double>& points, const Options& options);

}  // namespace pcl::lodd::detail
