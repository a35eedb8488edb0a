#pragma once

#include "geometry/interior.h"
#include "geometry/slab.h"
#include "measure/nearby/band.h"
#include "measure/primitive/primitive.h"

namespace pcl::lodd::detail {

/// The slab of the surface on one side of a loop, from the points in its band. A tube has none.
/// `side` is as in Projection.
std::optional<Slab> slabAround(const Contour& contour, const Band& band, const Positions& near,
                               double side);

/// A loop and the surface beside it, projected onto that surface's plane. Lengths are in steps.
struct Projection {
  /// The loop alone, in its own plane, or level if the band is seen from above.
  Projection(const Contour& contour, const Band& band);

  /// Adds all of the points, whatever their height.
  void addFromAbove(const Positions& near);
  /// Adopts a slab's plane. With a `ray_origin`, points are projected along their rays, which
  /// undoes range noise.
  void moveInto(const Contour& contour, const Slab& plane, const Eigen::Vector3d* ray_origin);
  /// Adds the slab's inliers. With a `ray_origin`, the others become misses.
  void addSurface(const Contour& contour, const Slab& plane, const Positions& near,
                  const Eigen::Vector3d* ray_origin);

  /// Adopts the plane across a tube's axis, and adds the points as its wall.
  void addWall(const Contour& contour, const Eigen::Vector3d& axis, const Positions& near);

  Shape shapeOf(const Primitive& primitive, double uncertainty) const;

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
  double band_radius;
  /// The root mean square of the loop's heights above its own plane.
  double warp = 0;

 private:
  bool surfaceReachesLoop() const;
  void setPlane(const Eigen::Vector3d& origin, const Eigen::Vector3d& normal);
  Eigen::Vector2d orthographic(const Eigen::Vector3d& position) const {
    return to_steps_ * (position - origin_);
  }

  Eigen::Vector2d project(const Eigen::Vector3d& position, const Slab& plane,
                          const Eigen::Vector3d* ray_origin) const;

  double unit_;
  Eigen::Vector3d origin_;
  Eigen::Vector3d normal_;
  Eigen::Matrix<double, 2, 3> to_steps_;
};

/// The side of a projection's loop that has no surface.
class Gap {
 public:
  explicit Gap(const Projection& projection)
      : interior_(projection.loop), is_inside_(projection.side > 0) {}

  bool contains(const Eigen::Vector2d& place) const {
    return interior_.contains(place) == is_inside_;
  }

 private:
  Interior interior_;
  bool is_inside_;
};

}  // namespace pcl::lodd::detail
