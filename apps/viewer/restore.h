#pragma once

#include <pcl/lodd/result.h>

#include <optional>

#include "io/cloud.h"

namespace pcl::lodd::app {

/// The result that a cloud was saved with, if it has one. A cloud stores each point's loop and not
/// the order along it, so each loop is the shortest tour found through its points.
std::optional<Result> restoreResult(const detail::Cloud& cloud, const Matrix<double>& points);

}  // namespace pcl::lodd::app
