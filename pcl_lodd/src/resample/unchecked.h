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

/// Appends such parts among the rows below `own_rows`, and their rows.
/// `coarsest` is the resolution beyond which a resampled point counts, in the geometry's units; if
/// it is 0, all points do.
void findUnchecked(const Points& cloud, const LocalGeometry& geometry, const Resampled& resampled,
                   float coarsest, std::size_t own_rows, std::vector<SkippedPart>& parts,
                   std::vector<std::uint32_t>& rows);

/// Joins the pieces that adjoin, and returns the parts, largest first.
std::vector<SkippedPart> joinSkipped(const std::vector<SkippedPart>& pieces);

}  // namespace pcl::lodd::detail
