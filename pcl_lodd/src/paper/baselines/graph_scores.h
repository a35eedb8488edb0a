#pragma once

#include <pcl/lodd/options.h>

#include "paper/search/neighbour_graph.h"

namespace pcl::lodd::detail {

/// A method's score for each row of the input; NaN for one that is not finite. LoDD counts each
/// copy of a neighbour. The baselines see each distinct point once.
std::vector<float> graphScores(const DistinctRows& rows, const NeighbourGraph& graph,
                               const Options& options);

/// The unit directions from a point to its neighbours, as rows.
Matrix<double> directionsOf(const Matrix<double>& points, const NeighbourGraph& graph,
                            std::size_t point);

}  // namespace pcl::lodd::detail
