#pragma once

#include <pcl/lodd/matrix.h>

#include <vector>

namespace pcl::lodd::detail {

/// Labels from 0, and -1 for noise. Rows must be finite.
std::vector<int> dbscan(const Matrix<double>& points, double eps, int min_points);

/// A radius at which nearly every point is a core point, and chance gaps part no cluster.
double estimateEps(const Matrix<double>& points, int min_points);

}  // namespace pcl::lodd::detail
