#pragma once

#include <optional>

#include "fill/layout/front.h"
#include "fill/surface/band.h"

namespace pcl::lodd::detail::patching {

/// Where new points may lie: on the open side of a hole's edges, and clear of the scan.
class Fence {
 public:
  /// A place on an edge, and the direction from there along the surface into the hole.
  struct Post {
    Eigen::Vector3d place;
    Eigen::Vector3d inward;
  };

  /// The first two arguments must outlive it.
  Fence(const Scene& scene, const Band& band, const std::vector<Edge>& edges);

  /// One for each point of the hole's own edge.
  const std::vector<Post>& corners() const { return corners_; }

  /// Whether a new point may lie there. It gets its depth and its spacing.
  bool admit(Spot& spot) const;

 private:
  const Scene& scene_;
  const Band& band_;
  std::vector<Post> corners_, posts_;
  std::optional<PointTree> tree_;
};

/// Whether a new point keeps its distance from every old one, and from any surface other than the
/// band.
bool clearOfScan(const Scene& scene, const Band& band, const Spot& spot);

}  // namespace pcl::lodd::detail::patching
