#pragma once

#include <cstdint>

#include "geometry/polygon.h"

namespace pcl::lodd::detail {

/// Answers contains() for many points, each in nearly constant time. The sides are binned into
/// strips across the polygon's longer axis.
class Interior {
 public:
  /// The polygon must outlive it, and must not be empty.
  explicit Interior(const Polygon& polygon);

  bool contains(const Eigen::Vector2d& point) const;

 private:
  std::size_t stripOf(const Eigen::Vector2d& point) const;
  const Eigen::Vector2d& before(std::size_t vertex) const {
    return polygon_[(vertex > 0 ? vertex : polygon_.size()) - 1];
  }

  const Polygon& polygon_;
  Eigen::Index axis_ = 0;
  double low_ = 0, strips_per_unit_ = 0;
  /// The sides in each strip, by the vertices at which they end.
  std::vector<std::vector<std::uint32_t>> strips_;
};

}  // namespace pcl::lodd::detail
