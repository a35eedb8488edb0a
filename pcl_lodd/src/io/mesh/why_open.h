#pragma once

#include <pcl/lodd/mesh.h>

namespace pcl::lodd::detail {

/// A line that says why a mesh is not closed although its holes were filled; empty if it is.
std::string whyOpen(const Mesh& mesh, const std::vector<Loop>& loops, const Filling& filling);

}  // namespace pcl::lodd::detail
