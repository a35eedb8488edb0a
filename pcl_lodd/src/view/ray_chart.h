#pragma once

#include "view/chart.h"
#include "view/scan.h"

namespace pcl::lodd::detail {

/// A scan as unit directions from its viewpoint, with a lidar's rings unrolled.
class RayChart {
 public:
  /// The scan must outlive it.
  RayChart(Scan& scan, const Progress& progress);

  const Chart& chart() const { return chart_; }
  /// The unit direction from the viewpoint to one of the chart's points.
  Eigen::Vector3d ray(PointId id) const { return offsetOf(chart_.row(id)).normalized(); }
  /// Its distance from the viewpoint, in the cloud's local units.
  float range(PointId id) const { return static_cast<float>(offsetOf(chart_.row(id)).norm()); }

 private:
  Eigen::Vector3d offsetOf(std::uint32_t row) const {
    return (cloud_.world(row) - viewpoint_) * cloud_.scale();
  }
  std::vector<Eigen::Vector3f> project(const PointTree& tree) const;

  const Points& cloud_;
  Eigen::Vector3d viewpoint_;
  std::vector<Eigen::Vector3f> directions_;
  Chart chart_;
};

}  // namespace pcl::lodd::detail
