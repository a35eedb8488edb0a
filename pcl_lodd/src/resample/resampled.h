#pragma once

#include <optional>

#include "resample/scales.h"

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

/// A surface at its scan's resolution. Wherever a wider ball was needed to see it, its points are
/// projected onto that ball's plane, and merged into clusters at the plane's resolution.
class Resampled {
 public:
  /// `original` must outlive it.
  Resampled(const LocalGeometry& original, Space space);
  /// Leaves the points as they are, for a sampling that is known to be even.
  static Resampled unchanged(const LocalGeometry& original, Space space) {
    return {original, space, Scales()};
  }
  Resampled(const Resampled&) = delete;
  Resampled& operator=(const Resampled&) = delete;

  Space space() const { return space_; }
  const LocalGeometry& nodes() const { return resampled_ ? *resampled_ : original_; }
  Cluster cluster(Node node) const {
    if (!tree_) return {node, 1, 0};
    const std::uint32_t row = tree_->row(node);
    return row < single_.size() ? Cluster{single_[row], 1, 0} : merged_[row - single_.size()];
  }
  /// The plane that resampled a point of the original, or null.
  const LocalPlane* planeOf(PointId id) const {
    return resampled_ && scales_.plane_of[id] != Scales::kOwn
               ? &scales_.planes[scales_.plane_of[id]]
               : nullptr;
  }

  /// How many points were resampled.
  std::size_t mergedPoints() const { return tree_ ? original_.tree.size() - single_.size() : 0; }

  /// Whether a node stands for points on scan lines.
  bool onLines(Node node) const {
    const LocalPlane* plane = planeOf(cluster(node).id);
    return plane != nullptr && plane->on_lines;
  }

 private:
  Resampled(const LocalGeometry& original, Space space, Scales scales);
  /// Makes the rows of the tree, and returns their positions.
  Buffer<Eigen::Vector3f> placeNodes();

  const LocalGeometry& original_;
  Space space_;
  Scales scales_;
  std::optional<PointTree> tree_;
  std::optional<LocalGeometry> resampled_;
  /// The rows of the tree: first the points outside all planes, and then the clusters.
  Buffer<PointId> single_;
  std::vector<Cluster> merged_;
};

}  // namespace pcl::lodd::detail
