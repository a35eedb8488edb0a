#pragma once

#include <pcl/lodd/matrix.h>

#include <vector>

namespace pcl::lodd::detail {

/// Lloyd's algorithm from the given centres, until no label changes.
std::vector<int> kMeans(const Matrix<double>& points, Matrix<double> centres);

}  // namespace pcl::lodd::detail
