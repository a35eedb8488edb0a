#pragma once

#include <Eigen/Geometry>

#include "view/chart.h"

namespace pcl::lodd::detail {

/// What vertical columns through a cloud show. Each sum is over a sample and is scaled to all
/// sites, so the sums of a survey's tiles add up.
struct Columns {
  Columns() = default;
  Columns(const Points& points, const Surface& surface);
  Columns& operator+=(const Columns& other);

  /// Whether the cloud is a wide, evenly covered area with things standing on it, whose sides and
  /// undersides were not scanned.
  bool airborne() const;
  /// The radius of the widest gap that counts as covered, from above. The sparse returns from water
  /// would otherwise pass for a surface.
  double widestGap() const;

  Eigen::AlignedBox3d bounds;
  double sites = 0;
  /// Columns through foliage, or across a step such as a roof's edge.
  double broken = 0;
  /// Columns along a wall, or through surfaces that lie over each other.
  double stacked = 0;
  /// Of the radius that holds a fixed number of sites: its logarithm, and the square of that.
  double logs = 0;
  double squared_logs = 0;
};

/// Whether the spacing grows with the distance from the viewpoint, as that of a sensor's rays does.
bool spreadsFrom(const Eigen::Vector3d& viewpoint, const Points& points, const Surface& surface);

/// Why a sensor's or a top chart cannot serve; empty if it can.
std::string whyUnfit(const Chart& chart);

}  // namespace pcl::lodd::detail
