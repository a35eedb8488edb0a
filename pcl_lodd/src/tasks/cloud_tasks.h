#pragma once

#include <pcl/lodd/fill.h>
#include <pcl/lodd/options.h>

#include <optional>

#include "io/cloud/cloud.h"

namespace pcl::lodd::detail {

/// The public functions, on a file's cloud at its own precision, and in its work frame if it
/// needs one. The positions that they give are in the cloud's own frame.
Result detectIn(const Cloud& cloud, Options options);
Filling fillIn(const Cloud& cloud, const std::vector<Loop>& loops, FillOptions options);

/// The result that a cloud was saved with, if it has one. Its loops are measured again.
std::optional<Result> restoreResult(const Cloud& cloud);

}  // namespace pcl::lodd::detail
