#pragma once

#include "segment/nodes.h"
#include "segment/regions.h"

namespace pcl::lodd::detail::faces {

/// Grows, assigns, merges and widens the regions of some points' nodes.
void divide(Regions& regions, const PointTree& points, const Nodes& nodes);

/// For each point, a number that it shares with those that no crease parts it from, or kNone. The
/// tree must have more than Surfels::kLinks points. They were all seen from `eye`, if there is one.
std::vector<int> smoothPieces(const PointTree& points, const Eye& eye);

/// Lets each large region take in what lies within the scatter of its own points.
void widenRegions(Regions& regions, const PointTree& points, const Nodes& nodes);

}  // namespace pcl::lodd::detail::faces
