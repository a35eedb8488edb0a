// Whether a new triangle lies in the front's gap, or would overlap the mesh.
#pragma once

#include "mesh/front.h"

namespace pcl::lodd::detail {

/// The unit normal of a triangle of nodes; zero if they are almost in line.
Eigen::Vector3f normalOf(const Front& front, const Triangle& triangle);

/// The least cosine between that normal and those of the corners. A free corner has no side yet.
float leastCosine(const Front& front, const Triangle& triangle);

/// Whether, in the tangent plane of each open corner, the triangle lies between its open edges.
bool liesInGap(const Front& front, const Triangle& triangle);

/// Whether the triangle covers one of the nodes that are not enclosed yet.
bool coversAny(const Front& front, const Triangle& triangle, const std::vector<Node>& nodes);

}  // namespace pcl::lodd::detail
