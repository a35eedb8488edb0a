#pragma once

#include <pcl/lodd/matrix.h>
#include <pcl/lodd/result.h>

namespace pcl::lodd::detail {

/// Parts each piece that steps within `eps` connect among the DBSCAN clusters of its interior, and
/// gives the rows of each part. Fragments that peeling breaks off, below `smallest_core`, make
/// none.
std::vector<std::vector<int>> partObjects(const Matrix<double>& points,
                                          const std::vector<PointClass>& classes, double eps,
                                          int min_points, int smallest_core);

}  // namespace pcl::lodd::detail
