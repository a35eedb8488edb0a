#pragma once

#include "picture/traces.h"
#include "search/point_tree.h"

namespace pcl::lodd::picture {

/// Tells how far a position is from the nearest of some lines.
class EdgeDistance {
 public:
  /// `from_above` leaves out all heights.
  EdgeDistance(const std::vector<Trace>& traces, bool from_above);

  /// The distance, or `limit` if that is less. It errs on the short side.
  float operator()(Eigen::Vector3f position, float limit) const;

 private:
  bool from_above_;
  /// Of points along the lines, each of which stands for a piece of its own half-length.
  std::optional<detail::PointTree> tree_;
  std::vector<float> halves_;
};

}  // namespace pcl::lodd::picture
