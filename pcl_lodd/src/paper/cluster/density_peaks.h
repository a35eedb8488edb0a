#pragma once

#include <pcl/lodd/matrix.h>

namespace pcl::lodd::detail {

/// The `count` rows that are densest and farthest from any denser row. Pair distances are computed
/// again for each pass over them, so memory grows with n and time with its square.
Matrix<double> densityPeaks(const Matrix<double>& points, int count);

}  // namespace pcl::lodd::detail
