#pragma once

#include <functional>

#include "search/point_tree.h"

namespace pcl::lodd::detail {

/// The k nearest other points of each point in one leaf.
struct LeafNeighbours {
  PointId first = 0;
  std::size_t count = 0;
  std::size_t k = 0;
  /// Entries from the start of one point's list to the next.
  std::size_t stride = 0;
  /// Each list is in id order. Ties in distance go to the lower id.
  const PointId* lists = nullptr;
  /// Each point's squared distance to its k-th neighbour.
  const float* squared_knn_radius = nullptr;

  const PointId* of(std::size_t index) const { return lists + index * stride; }
};

/// Exact kNN of all points. Calls `visit` for each leaf, from many threads, while the leaf's
/// surroundings are in cache. k is lowered to the number of other points; with none, nothing is
/// visited. Nor is a leaf for which `done` is true.
void forEachLeaf(const PointTree& tree, std::size_t k,
                 const std::function<void(const LeafNeighbours&)>& visit,
                 const std::function<bool(const PointTree::Leaf&)>& done = {});

}  // namespace pcl::lodd::detail
