#pragma once

#include "search/point_tree.h"

namespace pcl::lodd::picture {

/// The piece of surface that a point stands for.
struct Disc {
  /// Zero where the points around it form no surface at any scale, as in foliage.
  Eigen::Vector3f normal = Eigen::Vector3f::Zero();
  float radius = 0;
};

/// One for each point. Where the nearest points are one scan line or a ball of noise, the plane is
/// that of a subsampled copy of the cloud.
std::vector<Disc> discsOf(const detail::PointTree& tree);

}  // namespace pcl::lodd::picture
