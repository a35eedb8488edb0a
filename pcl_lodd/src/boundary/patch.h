#pragma once

#include "boundary/fan.h"
#include "boundary/plane.h"
#include "boundary/sheets.h"
#include "boundary/surface.h"
#include "search/gather.h"

namespace pcl::lodd::detail {

/// The surface within a ball around one site, as offsets from it in units of the ball's radius.
class Patch {
 public:
  /// A wider disc that touches the centre may reach out of the ball.
  static constexpr float kWidestDisc = 0.5F;

  explicit Patch(const Surface& surface);

  /// Takes the sites in the ball, but no strays, and fits their plane. False if they are too many.
  bool load(Site centre, float radius);

  /// How far off another sheet lies in the ball, with empty space between; 0 if there is none.
  float findOtherSheets();
  /// The share of this sheet that those cover; negative if they are only a few outliers.
  float cover() const { return sheets_.cover(ball_); }
  /// Drops those sheets that lie over this one, as a thin wall's far face does. Those that lie
  /// beside it, as the next terrace of a depth image does, continue the surface.
  void dropOverlyingSheets();
  /// Keeps the points near the plane through the centre.
  void keepSlab(const Eigen::Vector3f& normal);

  /// Lays the points out in the plane across `normal`, as seen from its tip.
  void project(const Eigen::Vector3f& normal);
  /// The fan of the centre, in that plane.
  Fan fan() const { return fanAround(flat(), centre_); }
  /// The median of the widest empty discs of points spread over the patch: the gap that the
  /// sampling itself leaves. 0 if too few of those discs lie within the patch.
  float usualGap() const;

  /// The reach of the sparsest point, if that is far more than the centre's; otherwise 0.
  float sparserReach() const;

  const Plane& plane() const { return plane_; }
  float radius() const { return radius_; }
  std::size_t size() const { return ball_.size; }
  Eigen::Vector3f offset(std::size_t i) const { return ball_.position(i); }
  Site site(std::size_t index) const { return ball_.sites[index]; }

 private:
  PlanePoints flat() const { return {u_.data(), v_.data(), ball_.size + kGuards}; }
  template <typename Keep>
  void keepIf(const Keep& keep);

  /// Far points on all sides close every fan. The discs through them are wider than the patch.
  static constexpr std::size_t kGuards = 4;

  const Surface& surface_;
  Gathered ball_;
  Buffer<float> u_, v_;
  Site centre_site_ = 0;
  std::size_t centre_ = 0;
  float radius_ = 0;
  Plane plane_;
  Eigen::Matrix<float, 2, 3> to_flat_ = Eigen::Matrix<float, 2, 3>::Zero();
  OtherSheets sheets_;
};

}  // namespace pcl::lodd::detail
