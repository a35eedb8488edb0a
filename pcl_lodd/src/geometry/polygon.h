#pragma once

#include <Eigen/Core>
#include <vector>

namespace pcl::lodd::detail {

using Polygon = std::vector<Eigen::Vector2d>;

/// Twice the signed area of the triangle that two vectors span.
inline double cross(const Eigen::Vector2d& a, const Eigen::Vector2d& b) {
  return a.x() * b.y() - a.y() * b.x();
}

/// Whether p lies to the left of the line from a to b.
inline bool isLeft(const Eigen::Vector2d& a, const Eigen::Vector2d& b, const Eigen::Vector2d& p) {
  return (b.x() - a.x()) * (p.y() - a.y()) > (b.y() - a.y()) * (p.x() - a.x());
}

/// Whether the segments ab and cd cross.
bool crosses(const Eigen::Vector2d& a, const Eigen::Vector2d& b, const Eigen::Vector2d& c,
             const Eigen::Vector2d& d);

/// Positive if the polygon runs counter-clockwise.
double signedArea(const Polygon& polygon);

double perimeterOf(const Polygon& polygon);

/// By the even-odd rule.
bool contains(const Polygon& polygon, const Eigen::Vector2d& point);

/// The radius of the largest circle inside the polygon, to about 0.1%.
double inscribedRadius(const Polygon& polygon);

/// Right-handed axes across a unit normal, as the rows of a matrix.
Eigen::Matrix<double, 2, 3> planeAxes(const Eigen::Vector3d& normal);

}  // namespace pcl::lodd::detail
