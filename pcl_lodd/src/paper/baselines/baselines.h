#pragma once

#include "paper/search/neighbour_graph.h"

namespace pcl::lodd::detail {

// The five detectors that the paper compares LoDD with. docs/paper.md defines them.
std::vector<double> borderScores(const NeighbourGraph& graph);
std::vector<double> robpScores(const NeighbourGraph& graph);
std::vector<double> ncScores(const Matrix<double>& points, const NeighbourGraph& graph);
std::vector<double> dcmScores(const Matrix<double>& points, const NeighbourGraph& graph);
std::vector<double> ldivScores(const Matrix<double>& points, const NeighbourGraph& graph);

}  // namespace pcl::lodd::detail
