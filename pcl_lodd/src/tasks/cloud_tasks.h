#pragma once

#include <pcl/lodd/mesh.h>

#include <optional>

#include "io/cloud/cloud.h"

namespace pcl::lodd::detail {

/// The public functions, on a file's cloud at its own precision, and in its work frame if it
/// needs one. The positions that they give are in the cloud's own frame.
Result detectIn(const Cloud& cloud, Options options);
Meshing meshIn(const Cloud& cloud, Options options, std::optional<FillOptions> choice);
/// If the cloud has faces, it gives them too, followed by the triangles that close its holes.
std::pair<Filling, std::optional<Mesh>> fillIn(const Cloud& cloud, const std::vector<Loop>& loops,
                                               FillOptions options);

/// The result that a cloud was saved with, if it has one. Its loops are measured again.
std::optional<Result> restoreResult(const Cloud& cloud);

}  // namespace pcl::lodd::detail
