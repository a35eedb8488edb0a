#pragma once

#include "boundary/contour.h"
#include "boundary/trace.h"

namespace pcl::lodd::detail {

/// The input's points along a cycle. It passes none twice, and does not cross itself.
std::vector<Vertex> pathOf(const Cycle& cycle, const PositionOf& position_of);

/// The mesh's edges do not cross, but noise lets the points that stand for a few adjacent corners
/// change places. This turns round each run of them that crosses itself, as seen along `normal`.
void uncross(std::vector<Vertex>& path, const Eigen::Vector3d& normal);

}  // namespace pcl::lodd::detail
