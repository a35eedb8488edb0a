#pragma once

#include <pcl/lodd/matrix.h>
#include <pcl/lodd/options.h>
#include <pcl/lodd/result.h>

#include "io/crs/crs.h"

namespace pcl::lodd::detail {

/// The sum of some points' x and y, and their number. The sums of a survey's tiles add up.
using PlanSum = Eigen::Vector3d;
PlanSum planSumOf(const MatrixRef<double>& points);

/// The frame in which a cloud is worked on, with one unit on all three axes: the horizontal one, or
/// metres for degrees. Degrees and Mercator's map get the cylindrical equal-area projection that is
/// true at the cloud's latitude, so areas hold everywhere, and north stays north.
class WorkFrame {
 public:
  WorkFrame() = default;
  /// `sum` is of all the points.
  WorkFrame(const Crs& crs, const PlanSum& sum);

  /// Whether a system's work frame differs from its own.
  static bool needed(const Crs& crs) {
    return crs.kind == Crs::Kind::geographic || crs.mercator || crs.heightScale() != 1;
  }

  /// The frame of a whole cloud, into which it moves the points. A table of more than three
  /// columns stays as it is.
  static WorkFrame enter(const Crs& crs, Matrix<double>& points);

  Eigen::Vector3d toWork(const Eigen::Vector3d& position) const;
  Eigen::Vector3d toInput(const Eigen::Vector3d& position) const;

  /// For two or three columns.
  void moveToWork(Matrix<double>& points) const;
  void moveToWork(Options& options) const;
  void moveToWork(Sensor& sensor) const;
  /// Moves the positions in a loop. Its lengths and directions stay those of the work.
  void moveToInput(Loop& loop) const;
  /// Moves those in its loops, faces, creases and diagnostics, and words its note anew.
  void moveToInput(Result& result) const;

 private:
  /// The area between the equator and a latitude, for each radian of longitude, in the work's unit.
  double zoneArea(double sine) const;
  /// The sine of the latitude at an input's y, and the reverse.
  double sineAt(double y) const;
  double yAt(double sine) const;

  double height_scale_ = 1;
  /// Radians of longitude in a unit of x; 0 if x and y are lengths on the ground.
  double radians_ = 0;
  std::optional<Crs::Mercator> mercator_;
  double squared_radius_ = 0;
  double eccentricity_ = 0;
  /// Of the frame's origin: its longitude in the input's unit, the radius of its parallel, and its
  /// zone's area.
  double longitude_ = 0;
  double parallel_ = 0;
  double zone_ = 0;
};

}  // namespace pcl::lodd::detail
