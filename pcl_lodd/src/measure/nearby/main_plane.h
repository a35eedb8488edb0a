#pragma once

#include <Eigen/Core>
#include <optional>
#include <vector>

namespace pcl::lodd::detail {

/// The plane that holds most of some points, and the slab about it in which they lie.
struct MainPlane {
  Eigen::Vector3d centre;
  Eigen::Vector3d normal;
  /// Half the slab's thickness.
  double tolerance;
  /// The slab may be bent: over an offset p from the centre, its middle is p' bend p high.
  Eigen::Matrix3d bend = Eigen::Matrix3d::Zero();

  /// The height of the slab's middle above the plane, at a point's place.
  double rise(const Eigen::Vector3d& point) const {
    return (point - centre).dot(bend * (point - centre));
  }
  /// A point's height above the slab's middle.
  double height(const Eigen::Vector3d& point) const {
    return normal.dot(point - centre) - rise(point);
  }
  bool holds(const Eigen::Vector3d& point) const { return std::abs(height(point)) <= tolerance; }
};

/// Up to half of the points may lie elsewhere. The tolerance is at least `least_tolerance`. Nothing
/// if they span no plane.
std::optional<MainPlane> mainPlane(const std::vector<Eigen::Vector3d>& points,
                                   double least_tolerance);

/// The same slab bent to follow the points, if that makes it much thinner, as on a pipe or a ball.
/// Its plane then touches it over `middle`.
MainPlane bentToFollow(const MainPlane& plane, const std::vector<Eigen::Vector3d>& points,
                       const Eigen::Vector3d& middle, double least_tolerance);

}  // namespace pcl::lodd::detail
