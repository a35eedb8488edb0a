#pragma once

#include "boundary/fan.h"
#include "boundary/plane.h"
#include "boundary/surface.h"
#include "search/gather.h"

namespace pcl::lodd::detail {

/// The surface within a ball around one site, as offsets from it in units of the ball's radius.
class Patch {
 public:
  explicit Patch(const Surface& surface);

  /// Takes the sites in the ball, but no strays, and fits their plane. False if they are too many.
  bool load(Site centre, float radius);

  /// How far off another sheet lies in the ball, with empty space between; 0 if there is none.
  float findOtherSheets();
  /// The share of this sheet that those cover; negative if they are only a few outliers.
  float cover() const { return std::max(cover(sides_[0]), cover(sides_[1])); }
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
  Eigen::Vector3f offset(std::size_t i) const { return {ball_.x[i], ball_.y[i], ball_.z[i]}; }
  Site site(std::size_t index) const { return ball_.sites[index]; }

 private:
  /// Another sheet starts at this distance on one side of the centre's own.
  struct Side {
    float start = 0;
    float sign = 0;
  };

  PlanePoints flat() const { return {u_.data(), v_.data(), ball_.size + kGuards}; }
  template <typename Keep>
  void keepIf(const Keep& keep);
  template <typename Take>
  Moments momentsOf(const Take& take) const;
  float cover(const Side& side) const;
  float highestTerrace() const;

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
  Plane own_sheet_;
  float spacing_ = 0;
  std::array<Side, 2> sides_{};
};

}  // namespace pcl::lodd::detail
