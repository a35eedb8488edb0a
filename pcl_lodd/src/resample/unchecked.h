#pragma once

#include "resample/resampled.h"

namespace pcl::lodd::detail {

/// Points in which a hole would be missed: those that form no surface at any scale, such as a bush
/// or a wire, and those that form one only at a far coarser scale than the rest.
struct SkippedPart {
  /// In the input's frame.
  Eigen::AlignedBox3d bounds;
  std::size_t points = 0;
  /// Those of them that lie along a curve; the others fill a volume.
  std::size_t on_curves = 0;
};

/// What the verdict says of a cloud, in its geometry's units: where the points have `spacing`,
/// holes are found from the width `smallest_hole`. Both are 0 if there is no surface.
struct Promise {
  double spacing = 0;
  double smallest_hole = 0;
};

/// Appends such parts among the rows below `own_rows`, and their rows.
void findUnchecked(const Points& cloud, const LocalGeometry& geometry, const Resampled& resampled,
                   const Promise& promise, std::size_t own_rows, std::vector<SkippedPart>& parts,
                   std::vector<std::uint32_t>& rows);

/// Joins the pieces that adjoin, and returns the parts, largest first.
std::vector<SkippedPart> joinSkipped(const std::vector<SkippedPart>& pieces);

}  // namespace pcl::lodd::detail
