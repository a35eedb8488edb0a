#pragma once

#include <memory>

#include "segment/surfels.h"

namespace pcl::lodd::detail::faces {

/// A cloud at the finest scale at which each place is a sheet. Where noise or scan lines hide the
/// sheet, a node is the centroid of several points. Elsewhere it is one point.
class Nodes {
 public:
  /// The tree must outlive it, and have more than Surfels::kLinks points.
  Nodes(const PointTree& points, const Sight& sight);

  Surfels& surfels() { return *surfels_; }
  const Surfels& surfels() const { return *surfels_; }
  /// The node that stands for a point.
  PointId of(PointId point) const { return tree_ ? node_of_[point] : point; }
  /// How many points a node stands for.
  std::uint32_t count(PointId node) const { return tree_ ? counts_[node] : 1; }

 private:
  std::unique_ptr<PointTree> tree_;
  std::unique_ptr<Surfels> surfels_;
  Buffer<PointId> node_of_;
  std::vector<std::uint32_t> counts_;
};

}  // namespace pcl::lodd::detail::faces
