#pragma once

#include <pcl/lodd/matrix.h>
#include <pcl/lodd/result.h>

#include <optional>

namespace pcl::lodd::detail {

/// The measured loop along a short tour of the rows, which come in any order. Its id and kind are
/// not set. Nothing if they are fewer than three points.
std::optional<Loop> loopThrough(const Matrix<double>& points, const std::vector<int>& rows);

}  // namespace pcl::lodd::detail
