#pragma once

#include "measure/nearby/band.h"
#include "view/range_grid.h"

namespace pcl::lodd::detail {

/// Finds a sensor's points by their direction, through its pixels or else a tree of its own.
class Rays {
 public:
  /// `image` is null if the points are no range image. The arguments must outlive it.
  Rays(const Points& points, const RangeGrid* image, const Eigen::Vector3d& origin);

  const Eigen::Vector3d& origin() const { return origin_; }

  /// The ends of the rays that are aimed at a band, wherever they lie. Their order does not depend
  /// on that of an unorganised cloud's rows.
  Positions through(const Band& band) const;

  /// The end of the ray that is nearest to a place on the line between two vertices' rays, which
  /// are at 0 and 1. Nothing if that is a pixel with no return.
  std::optional<Eigen::Vector3d> along(const Vertex& from, const Vertex& to, double place) const;

  /// An even sample of a few hundred of the points that are seen within an angle of a unit axis.
  /// That cone must be about twice as wide as the loop.
  Positions inCone(const Contour& contour, const Eigen::Vector3d& axis, double angle) const;

 private:
  Eigen::Vector3f directionOf(const Eigen::Vector3d& position) const;
  Eigen::Vector3d firstReturn(PointId id) const;
  Positions pointsThrough(const Band& band) const;
  Positions pixelsThrough(const Band& band) const;
  Positions pointsAround(const Eigen::Vector3d& axis, double angle) const;
  Positions pixelsAround(const Contour& contour, double angle) const;

  const Points& points_;
  const RangeGrid* image_;
  const Eigen::Vector3d& origin_;
  std::optional<PointTree> directions_;
};

}  // namespace pcl::lodd::detail
