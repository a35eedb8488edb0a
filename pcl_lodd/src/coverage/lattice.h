// Data voids are unions of squares. On a lattice of whole numbers their geometry is exact, so it
// cannot depend on how a survey is cut into tiles.
#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <array>
#include <boost/polygon/polygon.hpp>
#include <cmath>
#include <stdexcept>
#include <tuple>
#include <vector>

namespace pcl::lodd::detail {

/// The type that Boost.Polygon has 64-bit traits for.
using Tick = boost::long_long_type;
using LatticePoint = std::array<Tick, 2>;
using LatticeSet = boost::polygon::polygon_90_set_data<Tick>;
using LatticeBox = boost::polygon::rectangle_data<Tick>;

/// The side of the smallest void is this many pulse spacings, by the USGS's definition.
constexpr double kVoidSide = 4;
/// That side in ticks. A tick is then far finer than any lidar's coordinates.
constexpr Tick kTicksInSide = Tick{1} << 16U;
/// Half the side. It is one tick short, so that a gap of exactly the side has room for a square.
constexpr Tick kHalfSide = kTicksInSide / 2 - 1;

struct Lattice {
  explicit Lattice(double pulse_spacing) : tick(kVoidSide * pulse_spacing / kTicksInSide) {}

  /// Throws std::invalid_argument beyond the whole numbers that a double holds.
  LatticePoint snap(const Eigen::Vector3d& position) const {
    const Eigen::Vector2d ticks = position.head<2>() / tick;
    if (!(ticks.array().abs() < 0x1p52).all()) {
      throw std::invalid_argument("the pulse spacing is too small for these coordinates");
    }
    return {std::llround(ticks.x()), std::llround(ticks.y())};
  }

  Eigen::Vector2d place(const LatticePoint& point) const {
    return {tick * static_cast<double>(point[0]), tick * static_cast<double>(point[1])};
  }

  double tick;
};

/// Rounds down, also below zero.
inline Tick floorDivide(Tick value, Tick step) { return value / step - (value % step < 0 ? 1 : 0); }

/// A set's polygons, each as its outer ring and then its inner ones.
using LatticeRing = std::vector<LatticePoint>;
std::vector<std::vector<LatticeRing>> polygonsOf(const LatticeSet& set);

/// The edges of rings that do not overlap, for finding what touches them.
class EdgeIndex {
 public:
  struct Edge {
    /// The coordinate that is the same all along it, and that coordinate's value.
    int axis;
    Tick at;
    /// The range of the other coordinate.
    Tick low, high;
    /// Its ring, and the place there of the corner at which it starts.
    std::size_t ring, corner;
  };

  explicit EdgeIndex(const std::vector<LatticeRing>& rings);

  /// Visits each edge that touches a side of the square about `centre` along that side.
  template <typename Visit>
  void forEachAlong(const LatticePoint& centre, Tick half, const Visit& visit) const {
    for (int axis = 0; axis < 2; ++axis) {
      for (const Tick at : {centre[axis] - half, centre[axis] + half}) {
        const auto key = std::tuple(axis, at, centre[1 - axis] - half);
        auto edge = std::partition_point(edges_.begin(), edges_.end(), [&](const Edge& e) {
          return std::tie(e.axis, e.at, e.high) < key;
        });
        for (; edge != edges_.end() && edge->axis == axis && edge->at == at &&
               edge->low <= centre[1 - axis] + half;
             ++edge) {
          visit(*edge);
        }
      }
    }
  }

 private:
  std::vector<Edge> edges_;
};

}  // namespace pcl::lodd::detail
