#pragma once

#include "search/gather.h"

namespace pcl::lodd::detail {

/// The plane in which a cell is drawn.
struct Tangents {
  Eigen::Vector3f u, v, normal;
  /// Heights up to this are ignored, since cells agree best on a plain projection. Beyond it they
  /// count as distance, which keeps a thin wall's far face out of the cell.
  float noise;
};

/// The Voronoi cell of the origin, within the square from -1 to 1.
struct VoronoiCell {
  /// Fewer than one cell in a million of a random sampling has more.
  static constexpr std::size_t kMostSides = 16;

  /// 0 if there are too many sides.
  std::size_t size = 0;
  /// Counter-clockwise, the places of the points that make its sides. Those of the square's own
  /// sides lie past the last point.
  std::array<std::size_t, kMostSides> points{};
  /// The squared distance to the corner at which each side ends.
  std::array<float, kMostSides> squared_radii{};
};

VoronoiCell voronoiCell(const Gathered& points, const Tangents& plane);

}  // namespace pcl::lodd::detail
