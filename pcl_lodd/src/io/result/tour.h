#pragma once

#include <pcl/lodd/matrix.h>
#include <pcl/lodd/result.h>

namespace pcl::lodd::detail {

/// For files without lodd_order: a loop whose `indices` are a short travelling salesman's tour of
/// the rows, and which is `closed` unless one step is far too long. Empty for fewer than three
/// points.
Loop tourThrough(const Matrix<double>& points, const std::vector<int>& rows);

}  // namespace pcl::lodd::detail
