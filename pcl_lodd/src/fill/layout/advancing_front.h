#pragma once

#include <Eigen/Core>
#include <functional>
#include <optional>
#include <vector>

namespace pcl::lodd::detail::patching {

/// A point of a patch.
struct NewPoint {
  Eigen::Vector3d position;
  Eigen::Vector3d normal = Eigen::Vector3d::UnitZ();
  std::size_t face = 0;
  /// The side of the square that it should have to itself.
  double spacing = 0;
  /// Its distance from the hole's edge.
  double depth = 0;
  /// How many more steps from here may reuse that depth and spacing.
  int leeway = 0;
};

/// Projects a proposal onto its face and completes it, or rejects it.
using Placer = std::function<std::optional<NewPoint>(const NewPoint& guess)>;

/// Where a front stops: after a point that is deeper, at this area, or at this many points.
struct FrontLimits {
  double depth;
  double area;
  std::size_t points;
};

struct Front {
  std::vector<NewPoint> points;
  bool stopped = false;
};

/// Samples all of a surface that can be reached from the seeds, by an advancing front. Each point
/// proposes six around it, so a plane gets a triangular lattice. The deepest goes first, so a
/// surface that diverges shows it at once. `spacing` is a typical one.
Front advanceFront(const std::vector<NewPoint>& seeds, const Placer& place_point, double spacing,
                   const FrontLimits& limits);

}  // namespace pcl::lodd::detail::patching
