#pragma once

#include "core/progress.h"
#include "score/direction_kernel.h"
#include "search/all_neighbours.h"

namespace pcl::lodd::detail {

/// Whether a duplicated neighbour counts once, or for each of its rows as in the paper.
enum class Copies { count_once, count_each };

struct PointScores {
  Buffer<float> lodd;
  /// Each point's distance to its k-th nearest other point.
  Buffer<float> knn_radius;
};

/// Copies the leaf's points into one row, and their j-th neighbours into row j + 1. The batch holds
/// until this thread asks for the next.
ScoreBatch batchOf(const PointTree& tree, const LeafNeighbours& leaf);

/// Writes the LoDD and the k-NN radius of a leaf's points, and returns their batch for other
/// kernels.
ScoreBatch scoreLeaf(const PointTree& tree, const LeafNeighbours& leaf, const LoddFormula& formula,
                     float* lodd, float* knn_radius);

PointScores scorePoints(const PointTree& tree, std::size_t k, const LoddFormula& formula,
                        Copies copies, const Progress& progress = {});

/// LoDD at a position from the first k of `neighbours`, which are sorted by distance.
float scoreAmong(const PointTree& tree, const Eigen::Vector3f& position,
                 const std::vector<Neighbour>& neighbours, std::size_t k,
                 const LoddFormula& formula, Copies copies);

}  // namespace pcl::lodd::detail
