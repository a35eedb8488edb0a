#pragma once

#include "resample/resampled.h"
#include "screen/ball.h"
#include "triangulate/voronoi_kernel.h"

namespace pcl::lodd::detail {

/// A node's Voronoi cell in its tangent plane. Each corner of the cell is the centre of an empty
/// disc through the node and two neighbours, and so a Delaunay triangle.
struct CellSides {
  static constexpr std::size_t kMostSides = VoronoiCell::kMostSides;
  static constexpr Node kNone = UINT32_MAX;

  /// The place of a neighbour among the sides, or `size`.
  std::size_t find(Node node) const {
    // This has no branch. No neighbour but kNone stands twice.
    std::uint32_t past = 0;
    for (std::uint32_t side = 0; side < kMostSides; ++side) {
      past += (side + 1) &
              (0U - static_cast<std::uint32_t>((neighbours[side] == node) & (side < size)));
    }
    return std::min(past - 1, size);
  }
  std::size_t after(std::size_t side) const { return side + 1 < size ? side + 1 : 0; }
  std::size_t before(std::size_t side) const { return (side > 0 ? side : size) - 1; }
  /// Whether the node proposes the triangle with the neighbours at `side` and after it.
  bool proposes(std::size_t side) const { return (proposed >> side & 1U) != 0; }
  /// The same for the neighbour at `side` and another, in either order.
  bool proposesAt(std::size_t side, Node other) const {
    return (neighbours[after(side)] == other && proposes(side)) ||
           (neighbours[before(side)] == other && proposes(before(side)));
  }
  bool proposes(Node a, Node b) const {
    const std::size_t side = find(a);
    return side < size && proposesAt(side, b);
  }

  /// Counter-clockwise; kNone where the cell is open.
  std::array<Node, kMostSides> neighbours{};
  std::uint32_t size = 0;
  std::uint32_t proposed = 0;
  Eigen::Vector3f normal = Eigen::Vector3f::UnitZ();
};

/// A cell, and what it shows of the sampling around its node.
struct Cell : CellSides {
  /// For an open cell: the centroid of the surface within nine spacings, in units of that radius.
  Eigen::Vector3f bulk = Eigen::Vector3f::Zero();
  /// The mean and the standard deviation of LocalGeometry::gap around the node.
  float usual_gap = 0;
  float gap_deviation = 0;
  /// The circumradius of the widest triangle that is proposed.
  float limit = 0;
  /// The radius of the widest empty disc, over that limit.
  float openness = 0;
};

/// Computes cells. It is for one thread.
class CellMaker {
 public:
  /// No triangle is proposed whose circumradius is above `widest_gap`.
  CellMaker(const Resampled& resampled, float widest_gap);

  /// A node in clutter has an empty cell.
  Cell cellOf(Node node);

 private:
  bool measureSampling(Cell& cell) const;

  const Resampled& resampled_;
  const LocalGeometry& nodes_;
  float widest_gap_;
  Ball ball_;
};

}  // namespace pcl::lodd::detail
