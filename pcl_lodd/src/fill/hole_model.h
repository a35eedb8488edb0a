#pragma once

#include <optional>
#include <string>

#include "fill/band.h"
#include "fill/spline.h"

namespace pcl::lodd::detail {

/// The surface across one hole, as a height and a density over the plane of its loop. Places are in
/// that plane's frame, in local units.
class HoleModel {
 public:
  /// `frame` has the rows u, v and normal. `edge` is the hole's sites, and those of its islands.
  HoleModel(const SiteTree& tree, const std::vector<Site>& edge, const Eigen::Vector3d& origin,
            const Eigen::Matrix3d& frame);

  /// Why no height over the plane fits the surface; empty if one does. Ask before all else.
  const std::string& fault() const { return fault_; }

  double spacing() const { return band_.spacing; }
  /// The height, and its two slopes.
  Eigen::Vector3d surfaceAt(const Eigen::Vector2d& place) const { return spline_->at(place); }
  /// Points for each unit of the surface's own area.
  double densityAt(const Eigen::Vector2d& place) const;

 private:
  std::string checkFacing(const SiteTree& tree, const Eigen::Vector3d& normal) const;
  void fitSpline();
  /// The band's root mean square distance from the spline, in spacings.
  double misfit() const;
  std::string checkFit() const;
  void measureDensity();

  Band band_;
  std::vector<Eigen::Vector3d> points_;
  std::vector<Eigen::Vector3d> knots_;
  double cell_ = 0;
  std::optional<Spline> spline_;
  /// u, v and density.
  std::vector<Eigen::Vector3d> densities_;
  std::string fault_;
};

}  // namespace pcl::lodd::detail
