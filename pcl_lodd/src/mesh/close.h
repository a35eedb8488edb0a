#pragma once

#include "mesh/front.h"
#include "mesh/loop_edges.h"

namespace pcl::lodd::detail {

/// Clips the ears of a cycle, shortest first, that lie in its gap and on no edge of a loop.
void closeCracks(Front& front, const LoopEdges& loops, const std::vector<Node>& cycle);

/// Closes a whole cycle, however it twists, and releases its nodes from the loops.
void closeCycle(Front& front, LoopEdges& loops, const std::vector<Node>& cycle);

/// The cycles through those of the nodes that are open.
std::vector<std::vector<Node>> cyclesThrough(const Front& front, std::vector<Node> nodes);

}  // namespace pcl::lodd::detail
