#pragma once

#include "search/site_tree.h"

namespace pcl::lodd::detail {

/// The surface around some loops: the sites that neighbours lead to from them, so none of another
/// sheet. Lengths are local.
struct Band {
  /// Its width, in spacings.
  static constexpr double kWidth = 9;

  Band(const SiteTree& tree, const std::vector<Site>& edge);

  std::vector<Site> sites;
  /// Each site's distance from the edge.
  std::vector<double> depths;
  /// The side of a square that holds one point, roughly.
  double spacing = 0;
};

}  // namespace pcl::lodd::detail
