#pragma once

#include "io/crs/work_frame.h"

namespace pcl::lodd::app {

using Positions = std::vector<Eigen::Vector3f>;

/// This many points, taken evenly, tell a cloud's quantiles to about a percent.
constexpr std::size_t kSampleSize = 20000;

/// A row of two or more coordinates, as a position in space.
Eigen::Vector3d positionIn(const MatrixRef<double>& points, Eigen::Index row);

/// The frame of the scene, in which the unit ball holds all but the wildest points. Floats lose
/// nothing there that a screen could show, even of UTM, and degrees have become lengths.
class Frame {
 public:
  Frame(const MatrixRef<double>& points, const detail::Crs& crs);

  /// The length, in the report's unit, of one unit of the scene.
  double scale() const { return scale_; }
  Eigen::Vector3d toScene(const Eigen::Vector3d& position) const;
  /// Every row; NaN for one that is invalid.
  Positions toScene(const MatrixRef<double>& points) const;

 private:
  detail::WorkFrame work_;
  Eigen::Vector3d centre_ = Eigen::Vector3d::Zero();
  double scale_ = 1;
};

}  // namespace pcl::lodd::app
