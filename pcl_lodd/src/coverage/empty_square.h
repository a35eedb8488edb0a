#pragma once

#include "coverage/lattice.h"
#include "geometry/polygon.h"
#include "search/point_tree.h"

namespace pcl::lodd::detail {

/// The side of the square that makes a void, in ticks. It is short by what rounding can take, so
/// that a gap of exactly four spacings has room for it.
constexpr double kSquareSide = kTicksInSide - 4;
constexpr double kSquareDiagonal = M_SQRT2 * kSquareSide;

/// A tree over places in ticks.
PointTree treeInPlane(const std::vector<Eigen::Vector2d>& places);

inline Eigen::Vector3f inPlane(const Eigen::Vector2d& place) {
  return {static_cast<float>(place.x()), static_cast<float>(place.y()), 0};
}

/// What is known of the ground besides the places.
struct Obstacles {
  /// More places that a square must not hold.
  std::vector<Eigen::Vector2d> fence;
  /// Where a square cannot be centred, though no place shows it: on land behind a shore, for one.
  std::function<bool(const Eigen::Vector2d&)> bars_centre;
};

/// Whether that square can cover `probe` while it holds none of the `places`, whose tree is given.
/// The angles that are tried are those of the cell's sides and steps from the longest, so that they
/// turn with the points.
bool emptySquareCovers(const Eigen::Vector2d& probe, const Polygon& cell,
                       const std::vector<Eigen::Vector2d>& places, const PointTree& tree,
                       const Obstacles& obstacles = {});

}  // namespace pcl::lodd::detail
