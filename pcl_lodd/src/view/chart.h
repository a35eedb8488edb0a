#pragma once

#include <pcl/lodd/view.h>

#include <optional>

#include "mesh/surface.h"

namespace pcl::lodd::detail {

/// A cloud in the space where a view meshes it: as it is for `surface`, without its height for
/// `top`, and as unit directions from the viewpoint for `sensor`.
class Chart {
 public:
  /// The arguments must outlive it.
  Chart(const Points& cloud, const Surface& surface, View view, const Eigen::Vector3d& viewpoint);
  Chart(const Chart&) = delete;
  Chart& operator=(const Chart&) = delete;

  View view() const { return view_; }
  const Points& cloud() const { return cloud_; }
  const Points& points() const { return points_; }
  const Surface& surface() const { return own_ ? *own_ : given_; }

  /// The row that stands for a site. Of rows that the view cannot tell apart, it is the one in
  /// front.
  std::uint32_t row(Site site) const;
  /// A site's distance from the viewpoint, in the cloud's local units.
  float range(Site site) const;

 private:
  Points project();
  double depth(std::uint32_t row) const;

  const Points& cloud_;
  const Surface& given_;
  View view_;
  Eigen::Vector3d viewpoint_;
  Matrix<float> directions_;
  Points points_;
  std::optional<SiteTree> tree_;
  std::optional<Surface> own_;
};

}  // namespace pcl::lodd::detail
