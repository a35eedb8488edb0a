#pragma once

#include <Eigen/Core>
#include <functional>
#include <optional>
#include <vector>

namespace pcl::lodd::detail::patching {

/// A new point.
struct Spot {
  Eigen::Vector3d position;
  Eigen::Vector3d normal = Eigen::Vector3d::UnitZ();
  std::size_t face = 0;
  /// The side of the square that it should have to itself.
  double spacing = 0;
  /// Its distance from the hole's edge.
  double depth = 0;
  /// How many more steps from here may take over that depth and spacing without measuring them.
  int leeway = 0;
};

/// Moves a guess onto its face and completes it, or refuses it.
using Settle = std::function<std::optional<Spot>(const Spot& guess)>;

/// Where a front stops: after a point that is deeper, at this area, or at this many points.
struct Limits {
  double depth;
  double area;
  std::size_t points;
};

struct Spread {
  std::vector<Spot> spots;
  bool stopped = false;
};

/// Spreads points evenly over all of a surface that can be reached from the seeds. Each point
/// proposes six around it, so a plane gets a triangular lattice. The deepest goes first, so a
/// surface that runs off shows it at once. `spacing` is a typical one.
Spread advanceFront(const std::vector<Spot>& seeds, const Settle& settle, double spacing,
                    const Limits& limits);

}  // namespace pcl::lodd::detail::patching
