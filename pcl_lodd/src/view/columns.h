#pragma once

#include <Eigen/Geometry>

#include "view/scan.h"

namespace pcl::lodd::detail {

/// Statistics of a cloud's columns: the points nearest to a vertical line. A column is tall if its
/// trimmed range of heights is more than a slope's. Each sum is over a sample and is scaled to all
/// points, so the sums of a survey's tiles add up.
struct Columns {
  Columns() = default;
  /// Exact sums, which a survey adds up.
  Columns(const Points& points, const PointTree& tree);
  /// Sums for the verdicts on one scan. Tall columns are told apart only until airborne() is sure,
  /// and if a few leave it in doubt, the rest take the scan's local geometry.
  Columns(Scan& scan, const Progress& progress);
  Columns& operator+=(const Columns& other);

  /// Whether the cloud is a wide, evenly covered area with things standing on it, whose sides and
  /// undersides were not scanned.
  bool airborne() const;
  /// Whether the cloud covers almost nothing from above, as a wall does.
  bool upright() const;
  /// The radius of the widest gap that counts as covered, from above. The sparse returns from water
  /// would otherwise pass for a surface.
  double widestGap() const;

  /// Without the outliers: from the 2nd to the 98th percentile on each axis, in each tile.
  Eigen::AlignedBox3d bounds;
  double count = 0;
  /// Tall columns through foliage, or across a step such as a roof's edge.
  double broken = 0;
  /// Tall columns along a wall, or through surfaces that lie over each other.
  double stacked = 0;
  /// Tall columns whose heights are symmetric about their median, as noise is and foliage is not.
  double symmetric = 0;
  /// Columns that are tall only before trimming.
  double speckled = 0;
  /// The logarithm of a column's radius, and the square of that.
  double logs = 0;
  double squared_logs = 0;

 private:
  /// The points of a tall column that is broken if they lie in a volume, and else stacked.
  using Doubt = std::array<PointId, kScreenK + 1>;

  /// Counts those columns as broken, and returns them with the weight of each.
  std::pair<std::vector<Doubt>, double> add(const Points& points, const PointTree& tree,
                                            Sample sample);
  Columns withStacked(double weight) const;
  double coveredArea() const;
  /// Whether x and y look like longitude and latitude, beside heights in metres or feet.
  bool inDegrees() const;
};

}  // namespace pcl::lodd::detail
