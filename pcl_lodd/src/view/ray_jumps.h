#pragma once

#include <atomic>

#include "resample/resampled.h"
#include "triangulate/cell.h"
#include "triangulate/star.h"
#include "view/ray_chart.h"

namespace pcl::lodd::detail {

/// The depth discontinuities, or jumps, between the nodes of a sensor's chart.
class RayJumps {
 public:
  /// The arguments must outlive it.
  RayJumps(const RayChart& rays, const Resampled& resampled);

  const RayChart& rays() const { return rays_; }
  float range(Node node) const { return ranges_[node]; }
  Eigen::Vector3d ray(Node node) const { return rays_.ray(resampled_.cluster(node).id); }
  bool joins(Node a, Node b) const;
  /// Whether there is a jump to one of the node's nearest neighbours, and whether to all.
  bool atJump(Node node) const { return marks_[node] != Mark::none; }
  bool isolated(Node node) const { return marks_[node] == Mark::isolated; }
  /// Takes the triangles across a jump out of a node's star. True if there was one.
  bool cut(Node node, Star& star) const;
  /// Opens a node's cell towards the neighbours across a jump.
  void cut(Node node, CellSides& cell) const;

 private:
  enum class Mark : std::uint8_t { none, at_jump, isolated };

  void markJumps();
  bool onOneSlope(Node a, Node b) const;

  const RayChart& rays_;
  const Resampled& resampled_;
  const PointTree& tree_;
  Buffer<float> ranges_;
  std::vector<Mark> marks_;
  /// A direct-mapped cache that all threads share: a pair of nodes, and joins() in the lowest bit.
  mutable std::vector<std::atomic<std::uint64_t>> answers_;
};

}  // namespace pcl::lodd::detail
