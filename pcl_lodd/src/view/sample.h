#pragma once

#include "mesh/surface.h"

namespace pcl::lodd::detail {

/// An even sample of the sites. It is a small share of them, so that choosing a view costs little.
inline std::vector<Site> sampleOf(const SiteTree& tree) {
  // A share of one in ten is then known to within a sixth of itself.
  constexpr std::size_t kMostPlaces = 400;
  const std::size_t count = std::min(tree.size() / (2 * kScreenK), kMostPlaces);
  std::vector<Site> sample(count);
  for (std::size_t i = 0; i < count; ++i) sample[i] = (2 * i + 1) * tree.size() / count / 2;
  return sample;
}

}  // namespace pcl::lodd::detail
