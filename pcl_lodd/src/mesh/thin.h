#pragma once

#include <optional>

#include "mesh/patches.h"

namespace pcl::lodd::detail {

/// A vertex of the mesh. It is a site of the thinned surface.
using Node = Site;

/// The sites that one node stands for.
struct Cluster {
  /// The one in their middle.
  Site site;
  std::uint32_t count;
  /// The least distance between nodes there; 0 where the sites were not thinned.
  float radius;
};

/// A surface at its scan's resolution. Wherever a patch was needed to see it, its sites are moved
/// onto the patch's plane and merged into clusters a fifth of the patch's radius apart.
class Thinned {
 public:
  /// `original` must outlive it.
  Thinned(const Surface& original, Space space);
  Thinned(const Thinned&) = delete;
  Thinned& operator=(const Thinned&) = delete;

  Space space() const { return space_; }
  const Surface& nodes() const { return thinned_ ? *thinned_ : original_; }
  Cluster cluster(Node node) const {
    if (!tree_) return {node, 1, 0};
    const std::uint32_t row = tree_->row(node);
    return row < single_.size() ? Cluster{single_[row], 1, 0} : merged_[row - single_.size()];
  }
  /// Whether a site of the original lies in a patch.
  bool inPatch(Site site) const { return thinned_ && in_patch_[site] != 0; }

 private:
  /// Makes the rows of the tree, and returns their positions.
  Buffer<Eigen::Vector3f> placeNodes(const std::vector<Patch>& patches);

  const Surface& original_;
  Space space_;
  std::optional<SiteTree> tree_;
  std::optional<Surface> thinned_;
  /// The rows of the tree: first the sites outside all patches, and then the clusters.
  Buffer<Site> single_;
  std::vector<Cluster> merged_;
  std::vector<std::uint8_t> in_patch_;
};

}  // namespace pcl::lodd::detail
