#pragma once

#include "screen/ball.h"

namespace pcl::lodd::detail {

/// The sheets in a ball that run parallel to the one through its centre, with empty space between.
class Sheets {
 public:
  /// `knn_radius` is that of the centre, in radii of the ball. The ball must outlive this.
  Sheets(const Ball& ball, float knn_radius);

  /// The distance between the sheets, in radii of the ball; 0 if there is only one.
  float step() const { return step_; }
  Eigen::Vector3f normal() const { return own_.normal(); }

  /// Of the area that the centre's sheet or the others cover, the share that both do.
  float overlap() const;

 private:
  const Ball& ball_;
  float knn_radius_;
  Plane own_;
  float step_ = 0;
};

}  // namespace pcl::lodd::detail
