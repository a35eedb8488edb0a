#pragma once

#include <optional>

#include "resample/patches.h"

namespace pcl::lodd::detail {

/// A vertex of the mesh. It is a point of the resampled surface.
using Node = PointId;

/// The points that one node stands for.
struct Cluster {
  /// The one in their middle.
  PointId id;
  std::uint32_t count;
  /// The least distance between nodes there; 0 where the points were not resampled.
  float radius;
};

/// A surface at its scan's resolution. Wherever a patch was needed to see it, its points are moved
/// onto the patch's plane and merged into clusters a fifth of the patch's radius apart.
class Resampled {
 public:
  /// `original` must outlive it.
  Resampled(const LocalGeometry& original, Space space);
  Resampled(const Resampled&) = delete;
  Resampled& operator=(const Resampled&) = delete;

  Space space() const { return space_; }
  const LocalGeometry& nodes() const { return resampled_ ? *resampled_ : original_; }
  Cluster cluster(Node node) const {
    if (!tree_) return {node, 1, 0};
    const std::uint32_t row = tree_->row(node);
    return row < single_.size() ? Cluster{single_[row], 1, 0} : merged_[row - single_.size()];
  }
  /// Whether a point of the original lies in a patch.
  bool inPatch(PointId id) const { return resampled_ && in_patch_[id] != 0; }

 private:
  /// Makes the rows of the tree, and returns their positions.
  Buffer<Eigen::Vector3f> placeNodes(const std::vector<Patch>& patches);

  const LocalGeometry& original_;
  Space space_;
  std::optional<PointTree> tree_;
  std::optional<LocalGeometry> resampled_;
  /// The rows of the tree: first the points outside all patches, and then the clusters.
  Buffer<PointId> single_;
  std::vector<Cluster> merged_;
  std::vector<std::uint8_t> in_patch_;
};

}  // namespace pcl::lodd::detail
