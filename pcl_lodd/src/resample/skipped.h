#pragma once

#include <Eigen/Geometry>
#include <vector>

#include "resample/resampled.h"

namespace pcl::lodd::detail {

/// Points that form no surface at any scale, such as a bush or a wire.
struct SkippedPart {
  /// In the input's frame.
  Eigen::AlignedBox3d bounds;
  std::size_t points = 0;
  /// Those of them that lie along a curve; the others fill a volume.
  std::size_t on_curves = 0;
};

/// Such points among the rows below `rows`, in small pieces.
std::vector<SkippedPart> findSkipped(const Points& cloud, const LocalGeometry& geometry,
                                     const Resampled& resampled, std::size_t rows);

/// Joins the pieces that adjoin, and returns the parts, largest first.
std::vector<SkippedPart> joinSkipped(const std::vector<SkippedPart>& pieces);

}  // namespace pcl::lodd::detail
