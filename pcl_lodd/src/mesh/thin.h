#pragma once

#include <optional>

#include "mesh/surface.h"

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
    return thinned_ ? clusters_[thinned_->tree.row(node)] : Cluster{node, 1, 0};
  }
  /// Whether a site of the original lies in a patch.
  bool inPatch(Site site) const { return thinned_ && in_patch_[site] != 0; }

 private:
  const Surface& original_;
  Space space_;
  std::optional<SiteTree> tree_;
  std::optional<Surface> thinned_;
  std::vector<Cluster> clusters_;
  std::vector<std::uint8_t> in_patch_;
};

}  // namespace pcl::lodd::detail
