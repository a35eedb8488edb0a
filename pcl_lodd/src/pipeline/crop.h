// Which rows are the surface: those that the options' indices, ranges and box all keep.
#pragma once

#include <pcl/lodd/options.h>

#include "boundary/contour.h"
#include "view/scan.h"

namespace pcl::lodd::detail {

/// Whether the options have a range limit or a box.
bool crops(const Options& options);

/// The space that those keep.
class Crop {
 public:
  /// Ranges are measured from the options' viewpoint, or else from the sensor's.
  Crop(const Options& options, const Sensor& sensor);

  /// How far a position lies inside it. It is negative outside.
  double margin(const Eigen::Vector3d& position) const;
  bool keeps(const Eigen::Vector3d& position) const { return margin(position) >= 0; }

 private:
  Eigen::Vector3d viewpoint_;
  double min_range_, max_range_;
  std::optional<Eigen::AlignedBox3d> box_;
};

/// A copy in which the rows that are left out are NaN, or nothing if the options choose no rows.
/// Throws std::invalid_argument for an index that is no row, and for a crop of more than three
/// columns.
template <typename Scalar>
std::optional<Matrix<Scalar>> chosenRows(const MatrixRef<Scalar>& rows, const Options& options,
                                         const Sensor& sensor);

/// Makes a rim of each hole that runs along a cut, where the scan's surface goes on.
void rimsAtCuts(std::vector<Contour>& contours, Scan& scan, const Options& options);

}  // namespace pcl::lodd::detail
