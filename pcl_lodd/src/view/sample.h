#pragma once

#include "screen/local_geometry.h"

namespace pcl::lodd::detail {

/// An even sample of the points. It is a small share of them, so that choosing a view costs little.
/// From 400 places, a share of one in ten is known to within a sixth of itself.
inline std::vector<PointId> sampleOf(const PointTree& tree, std::size_t most = 400) {
  const std::size_t count = std::min(tree.size() / (kScreenK + 1), most);
  std::vector<PointId> sample(count);
  for (std::size_t i = 0; i < count; ++i) sample[i] = (2 * i + 1) * tree.size() / count / 2;
  return sample;
}

}  // namespace pcl::lodd::detail
