#pragma once

#include "search/point_tree.h"

namespace pcl::lodd::detail {

/// Points copied out of a tree into flat arrays, each with room for kPadding more.
struct Gathered {
  explicit Gathered(std::size_t most)
      : capacity(most), x(most + kSlack), y(most + kSlack), z(most + kSlack), ids(most + kSlack) {}

  Eigen::Vector3f position(std::size_t i) const { return {x[i], y[i], z[i]}; }

  static constexpr std::size_t kSlack = PointTree::kLeafSize + 2 * kPadding;
  std::size_t capacity;
  std::size_t size = 0;
  Buffer<float> x, y, z;
  Buffer<PointId> ids;
};

/// Gathers the points within a distance of a box, in id order. False if they do not fit.
bool gather(const PointTree& tree, const Box& box, float squared_radius, Gathered& out);

}  // namespace pcl::lodd::detail
