#pragma once

#include <optional>

#include "fill/layout/advancing_front.h"
#include "fill/surface/support.h"

namespace pcl::lodd::detail::patching {

/// Where new points may lie: on the open side of a hole's edges, and clear of the scan.
class FillRegion {
 public:
  /// A position on an edge, and the tangent direction from there into the hole.
  struct EdgeSample {
    Eigen::Vector3d place;
    Eigen::Vector3d inward;
  };

  /// The first two arguments must outlive it.
  FillRegion(const Scene& scene, const Support& support, const std::vector<EdgePoints>& edges);

  /// One for each point of the hole's own edge.
  const std::vector<EdgeSample>& vertices() const { return vertices_; }

  /// Whether a new point may lie there. Sets its depth and its spacing.
  bool admit(NewPoint& point) const;

 private:
  const Scene& scene_;
  const Support& support_;
  std::vector<EdgeSample> vertices_, samples_;
  std::optional<PointTree> tree_;
};

/// Whether a new point keeps its distance from every old one, and from any surface other than the
/// support.
bool clearOfScan(const Scene& scene, const Support& support, const NewPoint& point);

}  // namespace pcl::lodd::detail::patching
