#pragma once

#include <Eigen/Geometry>

#include "view/columns.h"

namespace pcl::lodd::detail {

/// What other tiles need to know of one.
struct TileSummary {
  std::size_t points = 0;
  Eigen::AlignedBox3d bounds;
  /// How far its points are likely to look in space, and from above; 0 if it has too few to tell.
  double margin = 0;
  double margin_from_above = 0;
  Columns columns;
};

/// It looks at samples alone, and takes a small part of a detection's time.
TileSummary summarise(const Matrix<double>& points);

/// How far a corner depends on other points, where the resampled surface has this long a k-NN
/// radius.
double marginFor(double long_knn_radius);

}  // namespace pcl::lodd::detail
