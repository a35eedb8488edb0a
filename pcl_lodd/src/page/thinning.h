#pragma once

#include "io/result/report.h"
#include "picture/edge_distance.h"

namespace pcl::lodd::picture {

/// Chooses the points of a page: few in the interior, and more the nearer a hole is.
class Thinning {
 public:
  Thinning(const detail::Report& report, const LoopPath& path_of);

  /// Rows of a cloud or of one of its tiles: about `even` from all over it, and `near` more from
  /// around the holes.
  std::vector<std::uint32_t> rowsOf(const MatrixRef<double>& points, double even,
                                    double near) const;

 private:
  detail::Crs crs_;
  /// That of the holes alone, which is known before any tile is read.
  Frame frame_;
  EdgeDistance to_hole_;
};

}  // namespace pcl::lodd::picture
