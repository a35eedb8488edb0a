#pragma once

#include <pcl/lodd/faces.h>

#include <vector>

namespace pcl::lodd::detail {

/// A plane, a cylinder, a cone or a sphere. One of type `free` is a paraboloid.
struct Surface {
  /// A signed distance, and the unit normal on whose side it is positive.
  struct Value {
    double distance;
    Eigen::Vector3d normal;
  };

  /// It is exact but for a paraboloid, where it is of first order.
  Value at(const Eigen::Vector3d& position) const;
  Eigen::Vector3d project(const Eigen::Vector3d& position) const {
    const Value value = at(position);
    return position - value.distance * value.normal;
  }
  bool hasAxis() const { return type == FaceType::cylinder || type == FaceType::cone; }

  FaceType type = FaceType::plane;
  /// A sphere's centre, a point of the axis, or a point of the plane or the paraboloid.
  Eigen::Vector3d origin = Eigen::Vector3d::Zero();
  /// The unit axis, or the normal of the plane over which a paraboloid rises.
  Eigen::Vector3d axis = Eigen::Vector3d::UnitZ();
  /// At `origin`, and its growth for each unit along the axis.
  double radius = 0;
  double slope = 0;
  /// At an offset p from the origin, a paraboloid is tilt' p + p' curvature p above that plane.
  Eigen::Vector3d tilt = Eigen::Vector3d::Zero();
  Eigen::Matrix3d curvature = Eigen::Matrix3d::Zero();
  /// -1 turns the normals round.
  double side = 1;
};

/// A point to which a surface is fitted.
struct Observation {
  Eigen::Vector3d position;
  /// A rough normal of either sign, which only starts the fits.
  Eigen::Vector3d normal;
  /// How far noise may take it from the surface: about three standard deviations.
  double tolerance;
};
using Observations = std::vector<Observation>;

/// The root mean square of the distances, each in units of its tolerance.
double misfit(const Surface& surface, const Observations& points);

/// The weighted least-squares surface of the type of `start`, by Gauss-Newton from there.
Surface refit(const Surface& start, const Observations& points);

/// The simplest surface that fits about as well as any. `start` is tried as well as new guesses.
Surface fitSurface(const Observations& points, const Surface& start = {});

/// Moves a position to the nearest place on all of two or three surfaces, by Newton's method.
/// False if they do not cross there.
bool intersect(std::initializer_list<const Surface*> surfaces, Eigen::Vector3d& position);

}  // namespace pcl::lodd::detail
