#pragma once

#include <atomic>

#include "resample/resampled.h"
#include "triangulate/star.h"
#include "view/chart.h"

namespace pcl::lodd::detail {

/// The jumps in range between the nodes of a sensor's chart.
class RayJumps {
 public:
  /// The arguments must outlive it.
  RayJumps(const Chart& chart, const Resampled& resampled);

  float range(Node node) const { return ranges_[node]; }
  bool joins(Node a, Node b) const;
  /// For each node, 1 if there is a jump to one of its nearest neighbours, and 2 if to all.
  std::vector<std::uint8_t> nodesAtJumps() const;
  /// Takes the triangles across a jump out of a node's star. True if there was one.
  bool cut(Node node, Star& star) const;

 private:
  bool onOneSlope(Node a, Node b) const;

  const Chart& chart_;
  const Resampled& resampled_;
  const PointTree& tree_;
  Buffer<float> ranges_;
  /// Recent pairs of nodes, with the answer for them in the lowest bit. All threads share it.
  mutable std::vector<std::atomic<std::uint64_t>> answers_;
};

}  // namespace pcl::lodd::detail
