#pragma once

#include <optional>

#include "search/point_tree.h"

namespace pcl::lodd::detail::faces {

/// A sensor's position in local coordinates, if there is one.
using Eye = std::optional<Eigen::Vector3f>;

/// The ways in which a scan's points form planes that are no surface.
class Sight {
 public:
  /// `eye` is the one place from which all points were seen, if there is one.
  Sight(const PointTree& points, const Eye& eye);

  bool hasEye() const { return eye_.has_value(); }
  /// Range noise spreads a lidar's ring into a plane that is seen edge-on. So do mixed pixels.
  bool isEdgeOn(const Eigen::Vector3f& position, const Eigen::Vector3f& normal) const;
  /// A depth camera rounds z, and a voxel grid all three coordinates, which cuts a wall into exact
  /// terraces. This is the standard deviation of that rounding, or 0.
  float roundingAt(const Eigen::Vector3f& position) const;

 private:
  Eye eye_;
  float voxel_;
  /// The values of z that occur, in rising order, and the step at each.
  std::vector<float> levels_, steps_;
};

}  // namespace pcl::lodd::detail::faces
