#pragma once

#include <Eigen/Geometry>

#include "boundary/contour.h"
#include "search/point_tree.h"
#include "view/viewpoint.h"

namespace pcl::lodd::detail {

using Positions = std::vector<Eigen::Vector3d>;

/// The neighbourhood of a closed loop whose points serve to measure it: a union of balls of one
/// radius around a subsample of its vertices, the stations. From above, they are upright cylinders.
struct Band {
  Band(const Contour& contour, const Viewpoint& viewpoint);

  /// It must be two steps or more.
  void setRadius(const Contour& contour, double wanted);

  /// An offset, without its height in the top view.
  Eigen::Vector3d seen(const Eigen::Vector3d& offset) const {
    return {offset.x(), offset.y(), from_above ? 0 : offset.z()};
  }
  /// The points of a cloud that lie in it, in no order.
  Positions pointsIn(const Points& points, const PointTree& tree) const;

  bool from_above;
  /// A typical length of the loop's sides. It grows with the gaps of the sampling and with noise,
  /// and is the unit of length in the fits.
  double step = 0;
  double radius = 0;
  std::vector<Vertex> stations;
};

}  // namespace pcl::lodd::detail
