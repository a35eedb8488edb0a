#pragma once

#include "boundary/contour.h"
#include "core/parallel.h"
#include "view/columns.h"

namespace pcl::lodd::detail {

/// What other tiles need to know of one.
struct TileSummary {
  std::size_t points = 0;
  Eigen::AlignedBox3d bounds;
  /// The part of the bounds that lies too far inside to matter to the tiles beside it.
  Eigen::AlignedBox3d core;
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

/// The valid points for which `wanted` holds, with their rows.
template <typename Wanted>
std::vector<Vertex> pointsWhere(const Matrix<double>& points, const Wanted& wanted) {
  return parallelCollect<std::vector<Vertex>>(
      points.rows(), kLightGrain, [&](std::size_t row, std::vector<Vertex>& found) {
        const Eigen::Vector3d point(points.data() + 3 * row);
        if (Points::finite(point) && wanted(point)) found.push_back({point, row});
      });
}

}  // namespace pcl::lodd::detail
