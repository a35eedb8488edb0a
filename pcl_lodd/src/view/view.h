#pragma once

#include <optional>

#include "search/site_tree.h"

namespace pcl::lodd::detail {

/// A single scan as its sensor saw it: an even grid of rays, whose only ends are missing rays and
/// jumps in range.
struct View {
  static constexpr std::size_t kSmallestSide = 8;
  /// Fewer samples of a view show nothing about it.
  static constexpr std::size_t kFewestSamples = 30;

  /// Whether the rays mostly come in unbroken blocks. Those of a thinned scan do not.
  bool isFilled() const;

  std::size_t width = 0;
  std::size_t height = 0;
  /// The last column adjoins the first, as in a spinning lidar.
  bool wraps = false;
  /// Angles between adjacent rays: along a row, and along a column.
  std::array<float, 2> steps{};
  /// From the sensor, in local units; 0 for a missing ray.
  Buffer<float> ranges;
  /// Each pixel's site. Empty for an organised cloud, whose pixels are its rows.
  std::vector<Site> sites;
};

/// The view of an organised cloud, if its grid is one of rays from the viewpoint.
std::optional<View> organisedView(const Points& points, const Sensor& sensor);

/// The view of an unorganised cloud whose rays from the viewpoint lie on the lattice of a camera
/// that looks along z, or on the rings of a lidar that spins about z.
std::optional<View> recoveredView(const Points& points, const SiteTree& tree, const Sensor& sensor);

}  // namespace pcl::lodd::detail
