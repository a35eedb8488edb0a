#pragma once

#include "measure/nearby/band.h"
#include "view/range_grid.h"

namespace pcl::lodd::detail {

/// A cloud, with what detection has built to find its points.
struct Scan {
  const Points& points;
  /// It may be null in the sensor view.
  const PointTree* tree;
  /// Null unless the sensor view ran on one.
  const RangeGrid* image;
};

/// Gives each closed loop its shape and its true diameter, and each hole its cause if there is a
/// sensor. The contours keep their order, which may then no longer be by size.
void fitShapes(std::vector<Contour>& contours, const Scan& scan, const Sight& sight);

}  // namespace pcl::lodd::detail
