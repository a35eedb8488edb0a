#pragma once

#include <Eigen/Core>
#include <optional>
#include <vector>

namespace pcl::lodd::detail {

/// A plane or a paraboloid that fits most of some points, with the tolerance of its inliers.
struct Slab {
  Eigen::Vector3d centre;
  Eigen::Vector3d normal;
  /// Half the slab's thickness.
  double tolerance;
  /// At an offset p from the centre, the surface is p' curvature p above the plane.
  Eigen::Matrix3d curvature = Eigen::Matrix3d::Zero();

  /// The height of the surface above the plane, at a point's projection.
  double rise(const Eigen::Vector3d& point) const {
    return (point - centre).dot(curvature * (point - centre));
  }
  /// A point's signed distance from the surface, along the normal.
  double height(const Eigen::Vector3d& point) const {
    return normal.dot(point - centre) - rise(point);
  }
  bool holds(const Eigen::Vector3d& point) const { return std::abs(height(point)) <= tolerance; }
};

/// Fits a plane robustly: up to half of the points may be outliers. The tolerance is at least
/// `min_tolerance`, which must be above 0. Nothing if the points span no plane.
std::optional<Slab> fitSlab(const std::vector<Eigen::Vector3d>& points, double min_tolerance);

/// Refits a slab as a paraboloid, if that makes it much thinner, as on a pipe or a ball. Its plane
/// is then the tangent plane over `middle`.
Slab curveToFollow(const Slab& plane, const std::vector<Eigen::Vector3d>& points,
                   const Eigen::Vector3d& middle, double min_tolerance);

}  // namespace pcl::lodd::detail
