#pragma once

#include <pcl/lodd/view.h>

#include <optional>

#include "screen/local_geometry.h"

namespace pcl::lodd::detail {

/// A cloud in the space where a view meshes it: as it is for `surface`, without its height for
/// `top`, and as unit directions from the viewpoint for `sensor`, with a lidar's rings unrolled.
class Chart {
 public:
  /// The `surface` view. The arguments must outlive it.
  Chart(const Points& cloud, const LocalGeometry& surface);
  /// Another view, of a cloud that must outlive it. `widest_gap` is in the input's units.
  Chart(const Points& cloud, const PointTree& unique, View view, const Eigen::Vector3d& viewpoint,
        double widest_gap = std::numeric_limits<double>::infinity());
  Chart(const Chart&) = delete;
  Chart& operator=(const Chart&) = delete;

  View view() const { return view_; }
  Space space() const { return view_ == View::surface ? Space::solid : Space::sheet; }
  const Points& cloud() const { return cloud_; }
  const Points& points() const { return points_; }
  const LocalGeometry& surface() const { return own_ ? *own_ : *given_; }

  /// The row that stands for a point. Of rows that the view cannot tell apart, it is the one in
  /// front.
  std::uint32_t row(PointId id) const {
    return front_rows_.empty() ? surface().tree.row(id) : front_rows_[id];
  }
  /// A point's distance from the viewpoint, in the cloud's local units.
  float range(PointId id) const;
  /// The unit direction from the viewpoint to a row.
  Eigen::Vector3d ray(std::uint32_t row) const;
  /// The radius of the widest gap that may still be sampling, in the chart's local units. It is
  /// finite only from above.
  float widestGap() const { return widest_gap_; }

 private:
  Points project(const PointTree& unique);
  std::uint32_t frontRow(PointId id) const;
  double depth(std::uint32_t row) const;

  const Points& cloud_;
  const LocalGeometry* given_ = nullptr;
  View view_ = View::surface;
  Eigen::Vector3d viewpoint_ = Eigen::Vector3d::Zero();
  std::vector<Eigen::Vector3f> directions_;
  Points points_;
  float widest_gap_ = std::numeric_limits<float>::infinity();
  std::optional<PointTree> tree_;
  std::optional<LocalGeometry> own_;
  Buffer<std::uint32_t> front_rows_;
};

}  // namespace pcl::lodd::detail
