#pragma once

#include <pcl/lodd/options.h>
#include <pcl/lodd/result.h>

#include "paper/search/neighbour_graph.h"

namespace pcl::lodd::detail {

/// The paper's adaptive ratio: the share of points on the surface of solid clusters. With
/// `clusters` 0, the graph's connected components are the clusters.
double estimateRatio(const DistinctRows& rows, const NeighbourGraph& graph, int clusters);

/// A result in which every point is interior, or invalid if its score is NaN.
Result unlabelled(std::vector<float> scores);

/// Marks as boundary every point whose score is at or beyond the ceil(n ratio)-th from the method's
/// boundary end. NaN scores are invalid points, and do not count. The result has no loops.
Result cutAtRatio(std::vector<float> scores, Method method, double ratio);

}  // namespace pcl::lodd::detail
