// Data voids are found on a lattice of whole numbers. Their geometry is then exact, so it cannot
// depend on how a survey is cut into tiles.
#pragma once

#include <Eigen/Core>
#include <array>
#include <cmath>
#include <cstdint>

namespace pcl::lodd::detail {

using Tick = std::int64_t;
using LatticePoint = std::array<Tick, 2>;

/// The side of the smallest void is this many pulse spacings, by the USGS's definition.
constexpr double kVoidSide = 4;
/// That side in ticks. A tick is a thousandth of a spacing, and 32 bits span a million sides.
constexpr Tick kTicksInSide = 4096;

struct Lattice {
  explicit Lattice(double pulse_spacing) : tick(kVoidSide * pulse_spacing / kTicksInSide) {}

  /// Beyond the whole numbers that a double holds, all positions share one tick.
  LatticePoint snap(const Eigen::Vector3d& position) const {
    const Eigen::Array2d ticks = (position.head<2>() / tick).array().min(0x1p52).max(-0x1p52);
    return {std::llround(ticks.x()), std::llround(ticks.y())};
  }

  double tick;
};

inline Eigen::Vector2d offsetOf(const LatticePoint& point, const LatticePoint& origin) {
  return {static_cast<double>(point[0] - origin[0]), static_cast<double>(point[1] - origin[1])};
}

}  // namespace pcl::lodd::detail
