#pragma once

#include <Eigen/Geometry>

#include "screen/local_geometry.h"

namespace pcl::lodd::detail {

/// What vertical columns through a cloud show. Each sum is over a sample and is scaled to all
/// points, so the sums of a survey's tiles add up.
struct Columns {
  using Around = std::function<Screened(PointId)>;

  Columns() = default;
  Columns(const Points& points, const LocalGeometry& geometry);
  /// The same sums, for a cloud whose whole surface is not needed.
  Columns(const Points& points, const PointTree& tree);
  Columns& operator+=(const Columns& other);

  /// Whether the cloud is a wide, evenly covered area with things standing on it, whose sides and
  /// undersides were not scanned.
  bool airborne() const;
  /// Whether the cloud covers almost nothing from above, as a wall does.
  bool upright() const;
  /// The radius of the widest gap that counts as covered, from above. The sparse returns from water
  /// would otherwise pass for a surface.
  double widestGap() const;

  Eigen::AlignedBox3d bounds;
  double count = 0;
  /// Columns through foliage, or across a step such as a roof's edge.
  double broken = 0;
  /// Columns along a wall, or through surfaces that lie over each other.
  double stacked = 0;
  /// Tall columns whose heights spread evenly about their middle, as noise does and foliage does
  /// not.
  double symmetric = 0;
  /// Of the radius that holds a fixed number of points: its logarithm, and the square of that.
  double logs = 0;
  double squared_logs = 0;

 private:
  Columns(const Points& points, const PointTree& tree, const Around& around);
  double coveredArea() const;
  /// Whether x and y look like longitude and latitude, beside heights in metres or feet.
  bool inDegrees() const;
};

}  // namespace pcl::lodd::detail
