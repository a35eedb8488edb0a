#pragma once

#include <functional>

#include "search/site_tree.h"

namespace pcl::lodd::detail {

/// The k nearest other sites of each site in one leaf.
struct LeafNeighbours {
  Site first = 0;
  std::size_t count = 0;
  std::size_t k = 0;
  /// Entries from the start of one site's list to the next.
  std::size_t stride = 0;
  /// Each list is in site order. Ties in distance go to the lower site.
  const Site* lists = nullptr;
  /// Each site's squared distance to its k-th neighbour.
  const float* squared_reach = nullptr;

  const Site* of(std::size_t index) const { return lists + index * stride; }
};

/// Exact kNN of all sites. Calls `visit` for each leaf, from many threads, while the leaf's
/// surroundings are in cache. k is lowered to the number of other sites; with none, nothing is
/// visited. Nor is a leaf for which `done` is true.
void forEachLeaf(const SiteTree& tree, std::size_t k,
                 const std::function<void(const LeafNeighbours&)>& visit,
                 const std::function<bool(const SiteTree::Leaf&)>& done = {});

}  // namespace pcl::lodd::detail
