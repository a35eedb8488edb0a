#pragma once

#include <pcl/lodd/matrix.h>
#include <pcl/lodd/result.h>

namespace pcl::lodd::detail {

/// Splits each Euclidean cluster of tolerance `eps` among the DBSCAN clusters of its interior
/// points, and gives the rows of each part. DBSCAN clusters below `smallest_core` points are
/// ignored.
std::vector<std::vector<int>> partObjects(const Matrix<double>& points,
                                          const std::vector<PointClass>& classes, double eps,
                                          int min_points, int smallest_core);

}  // namespace pcl::lodd::detail
