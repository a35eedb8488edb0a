#pragma once

#include <optional>

#include "mesh/front.h"
#include "mesh/loop_edges.h"

namespace pcl::lodd::detail {

/// A triangle of free nodes at this one that all three of its corners propose. It sets their sides.
std::optional<Triangle> seedAt(Front& front, Node node);

/// Advances the front from the open edges that leave these nodes, up to the loops. It takes the
/// triangles that all their corners propose, and where they run out, the best of those that join an
/// open edge to a neighbour in its cells. Two cycles are joined only if each has more than
/// `shortest_joined` nodes. Returns how many triangles were of the first kind.
std::size_t grow(Front& front, const LoopEdges& loops, const std::vector<Node>& starts,
                 std::size_t shortest_joined);

}  // namespace pcl::lodd::detail
