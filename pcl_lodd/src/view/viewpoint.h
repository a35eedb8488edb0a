#pragma once

#include <Eigen/Core>

namespace pcl::lodd::detail {

/// From where a view sees the points. It is all that the stages after tracing know of the view.
struct Viewpoint {
  /// Normals face it, whether or not a sensor stood there.
  Eigen::Vector3d position = Eigen::Vector3d::Zero();
  /// Whether one did, so that a hole's cause can be told.
  bool has_sensor = false;
  /// Points are neighbours if their rays from `position` are, whatever their ranges.
  bool by_rays = false;
  /// Points are neighbours if their x and y are, whatever their heights.
  bool from_above = false;
  /// The mesh joins the pixels of the scan's RangeGrid.
  bool by_pixels = false;
};

}  // namespace pcl::lodd::detail
