#pragma once

#include <pcl/lodd/matrix.h>

#include <array>

#include "boundary/contour.h"

namespace pcl::lodd::detail {

/// The places where a square of the smallest void's size cannot be centred, because it would hold a
/// point. A survey's footprint is its tiles' footprints put together, so a tile needs no margin.
struct Footprint {
  /// A rectangle on the lattice, as its left, bottom, right and top.
  using Box = std::array<std::int64_t, 4>;

  std::vector<Box> boxes;
  /// The points that shape its edge.
  std::vector<Vertex> vertices;
};

/// Of the rows that are finite.
Footprint footprintOf(const MatrixRef<double>& points, double pulse_spacing);

}  // namespace pcl::lodd::detail
