#pragma once

#include "geometry/interior.h"
#include "measure/figure/figure.h"
#include "measure/nearby/band.h"
#include "measure/nearby/main_plane.h"

namespace pcl::lodd::detail {

/// The plane of the surface on one side of a loop, from the points in its band. A tube has none.
/// `side` is as in Facet.
std::optional<MainPlane> planeAround(const Contour& contour, const Band& band,
                                     const Positions& near, double side);

/// A loop and the surface beside it, laid flat in that surface's plane. Lengths there are in steps.
struct Facet {
  /// The loop alone, in its own plane, or level if the band is seen from above.
  Facet(const Contour& contour, const Band& band);

  /// Takes in all of the points, whatever their height.
  void addFromAbove(const Positions& near);
  /// Moves into a plane. With an `eye`, points move onto it along their rays, which undoes range
  /// noise.
  void moveInto(const Contour& contour, const MainPlane& plane, const Eigen::Vector3d* eye);
  /// Takes in the points that lie on that plane. With an `eye`, the others become misses.
  void addSurface(const Contour& contour, const MainPlane& plane, const Positions& near,
                  const Eigen::Vector3d* eye);

  /// Turns the plane across a tube's axis, and takes in the points as its wall.
  void addWall(const Contour& contour, const Eigen::Vector3d& axis, const Positions& near);

  Shape shapeOf(const Figure& figure, double uncertainty) const;

  Polygon loop;
  Polygon surface;
  /// A tube's points, as seen along its axis.
  Polygon wall;
  /// Where the plane is crossed by the rays that end behind it or in front of it.
  Polygon misses;
  /// For each of those, where it ends: its place in the plane, and its height above it.
  Positions ends;
  /// 1 where the surface lies outside the loop, and -1 where it lies inside.
  double side;
  /// How far from the loop the surface is known.
  double reach;
  /// The root mean square of the loop's heights above its own plane.
  double warp = 0;

 private:
  bool surfaceReachesLoop() const;
  void setPlane(const Eigen::Vector3d& origin, const Eigen::Vector3d& normal);
  Eigen::Vector2d flat(const Eigen::Vector3d& position) const {
    return to_steps_ * (position - origin_);
  }

  Eigen::Vector2d laid(const Eigen::Vector3d& position, const MainPlane& plane,
                       const Eigen::Vector3d* eye) const;

  double unit_;
  Eigen::Vector3d origin_;
  Eigen::Vector3d normal_;
  Eigen::Matrix<double, 2, 3> to_steps_;
};

/// The side of a facet's loop that has no surface.
class Gap {
 public:
  explicit Gap(const Facet& facet) : interior_(facet.loop), is_inside_(facet.side > 0) {}

  bool contains(const Eigen::Vector2d& place) const {
    return interior_.contains(place) == is_inside_;
  }

 private:
  Interior interior_;
  bool is_inside_;
};

}  // namespace pcl::lodd::detail
