#pragma once

#include <Eigen/Geometry>

#include "boundary/contour.h"
#include "search/point_tree.h"
#include "view/viewpoint.h"

namespace pcl::lodd::detail {

using Positions = std::vector<Eigen::Vector3d>;

/// The space beside a closed loop whose points serve to measure it: balls of one radius around some
/// of its vertices, the stations. From above, they are upright cylinders.
struct Band {
  Band(const Contour& contour, const Viewpoint& viewpoint);

  /// It must be two steps or more.
  void setRadius(const Contour& contour, double wanted);

  /// The part of an offset that the view sees.
  Eigen::Vector3d seen(const Eigen::Vector3d& offset) const {
    return {offset.x(), offset.y(), from_above ? 0 : offset.z()};
  }
  bool reaches(const Eigen::AlignedBox3d& box) const;
  /// The points of a cloud that lie in it, in no order.
  Positions pointsIn(const Points& points, const PointTree& tree) const;

  bool from_above;
  /// The length of the loop's side at a typical place. It grows with the gaps of the sampling and
  /// with noise, and is the unit of length in the fits.
  double step = 0;
  double radius = 0;
  std::vector<Vertex> stations;
};

}  // namespace pcl::lodd::detail
