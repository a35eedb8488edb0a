#pragma once

#include <pcl/lodd/matrix.h>
#include <pcl/lodd/result.h>

#include <functional>

namespace pcl::lodd::detail {

/// Scales each column to [0, 1]; a constant one becomes 0. Rows must be finite.
void scaleColumns(Matrix<double>& points);

using Clusterer = std::function<std::vector<int>(const Matrix<double>&)>;

/// Clusters the rows that are no boundary, and gives each other row the label of the nearest of
/// them. Where that would leave fewer than `fewest`, it clusters all rows.
std::vector<int> clusterPeeled(const Matrix<double>& points, const std::vector<PointClass>& classes,
                               std::size_t fewest, const Clusterer& cluster);

}  // namespace pcl::lodd::detail
