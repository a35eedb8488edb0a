#pragma once

#include "boundary/plane.h"
#include "boundary/surface.h"
#include "search/gather.h"

namespace pcl::lodd::detail {

/// The sheets in a ball that run parallel to the one through its centre, with empty space between.
/// Lengths are in radii of the ball, and positions are from its centre.
class OtherSheets {
 public:
  OtherSheets() = default;
  /// `plane` is that of the whole ball, and `reach` that of its centre.
  OtherSheets(const Gathered& ball, const Plane& plane, float reach, Sheets usual);

  /// The empty height that parts two sheets.
  float gap() const;
  /// The distance to the farther of those that could be a terrace; 0 if there is none.
  float farthestStep() const;
  /// The share of the centre's sheet that they cover; negative if they are only a few outliers.
  float cover(const Gathered& ball) const;
  /// Forgets those that lie beside the centre's sheet, and not over it. True if any is left.
  bool keepOverlying(const Gathered& ball);
  /// Whether the point is on one of them.
  bool holds(const Eigen::Vector3f& point) const;

 private:
  bool fitOwnSheet(const Gathered& ball, float reach);
  void findStarts(const Gathered& ball);
  float cover(const Gathered& ball, std::size_t side) const;
  float highestTerrace() const;

  Sheets usual_ = Sheets::rare;
  float spacing_ = 0;
  Plane own_;
  /// The distance at which a sheet starts below the centre's own, and above it; 0 for none.
  std::array<float, 2> starts_{};
};

}  // namespace pcl::lodd::detail
