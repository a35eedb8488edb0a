#pragma once

#include "view/node_cells.h"

namespace pcl::lodd::detail {

/// Noise that is too slight for resampling still crumples the triangles, and adds to their area.
/// If most nodes have that much, this moves the nodes along their normals until they do not. It
/// keeps the curvature, and leaves a clean sampling exactly as it is.
void denoise(std::vector<NodeCell>& cells);

}  // namespace pcl::lodd::detail
