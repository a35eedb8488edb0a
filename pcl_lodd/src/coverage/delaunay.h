#pragma once

#include <cstdint>
#include <vector>

#include "geometry/polygon.h"

namespace pcl::lodd::detail {

/// The Delaunay subdivision of the plane, as half-edges. Points on one empty circle form one cell,
/// so the cells depend on the points alone.
struct Delaunay {
  using Id = std::uint32_t;
  /// The cell beyond the convex hull.
  static constexpr Id kOutside = UINT32_MAX;

  struct Edge {
    Id from;
    /// The cell on its left.
    Id left;
    /// The next edge from the same point, counter-clockwise.
    Id turn;
    /// The next edge along that cell.
    Id next;
  };

  /// The places are distinct, and are whole numbers that fit 32 bits.
  explicit Delaunay(std::vector<Eigen::Vector2d> distinct);

  static Id twin(Id edge) { return edge ^ 1U; }
  Id right(Id edge) const { return edges[twin(edge)].left; }
  Eigen::Vector2d along(Id edge) const {
    return places[edges[twin(edge)].from] - places[edges[edge].from];
  }
  const Eigen::Vector2d& firstCorner(Id cell) const { return places[edges[cells[cell]].from]; }
  /// A cell's corners, counter-clockwise, as offsets from the first.
  Polygon cornersOf(Id cell) const;

  std::vector<Eigen::Vector2d> places;
  std::vector<Edge> edges;
  /// For each cell, its edge from the point with the lowest number.
  std::vector<Id> cells;
};

}  // namespace pcl::lodd::detail
