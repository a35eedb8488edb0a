#pragma once

#include <pcl/lodd/fill.h>
#include <pcl/lodd/options.h>

#include <optional>

#include "io/cloud/cloud.h"

namespace pcl::lodd::detail {

/// The public functions, on a file's cloud at its own precision, and in its work frame if it
/// needs one. The positions that they give are in the cloud's own frame.
Result detectIn(const Cloud& cloud, const Options& options);
Filling fillIn(const Cloud& cloud, const std::vector<Loop>& loops, const FillOptions& options);

/// The result that a cloud was saved with, if it has one. A cloud stores each point's loop and not
/// the order along it, so each loop is the shortest tour found through its points.
std::optional<Result> restoreResult(const Cloud& cloud, const Matrix<double>& points);

}  // namespace pcl::lodd::detail
