#pragma once

#include <optional>

#include "search/point_tree.h"

namespace pcl::lodd::detail::faces {

/// A sensor's position in local coordinates, if there is one.
using Eye = std::optional<Eigen::Vector3f>;

/// The ways in which one sensor's points form planes that are no surface.
class Sight {
 public:
  /// Of a cloud that was not seen from one place.
  Sight() = default;
  Sight(const PointTree& points, const Eigen::Vector3f& eye);

  bool hasEye() const { return eye_.has_value(); }
  /// Range noise spreads a lidar's ring into a plane that is seen edge-on. So do mixed pixels.
  bool isEdgeOn(const Eigen::Vector3f& position, const Eigen::Vector3f& normal) const;
  /// A depth camera rounds z, which cuts a wall into exact terraces. This is the standard deviation
  /// of that rounding, or 0.
  float roundingAt(const Eigen::Vector3f& position) const;

 private:
  Eye eye_;
  /// The values of z that occur, in rising order, and the step at each.
  std::vector<float> levels_, steps_;
};

}  // namespace pcl::lodd::detail::faces
