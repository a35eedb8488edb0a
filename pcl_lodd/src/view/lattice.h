#pragma once

#include <cmath>
#include <limits>
#include <optional>
#include <vector>

namespace pcl::lodd::detail {

/// Evenly spaced values on a line.
struct Lattice {
  float first;
  float pitch;

  /// The number of the nearest lattice value, or NaN if it is over a quarter of the pitch away.
  float index(float value) const {
    const float exact = (value - first) / pitch;
    const float whole = std::floor(exact + 0.5F);
    return std::abs(exact - whole) <= 0.25F ? whole : std::numeric_limits<float>::quiet_NaN();
  }
};

/// The lattice on which nearly all of the finite values lie, if there is one. Sorts them.
std::optional<Lattice> findLattice(std::vector<float>& values);

}  // namespace pcl::lodd::detail
