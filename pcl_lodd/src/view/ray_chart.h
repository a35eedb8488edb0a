#pragma once

#include <Eigen/Geometry>

#include "view/chart.h"
#include "view/scan.h"

namespace pcl::lodd::detail {

/// The unit direction of each row from a viewpoint. It is NaN for a point at the viewpoint, which
/// is then left out like an invalid one.
std::vector<Eigen::Vector3f> directionsOf(const Points& points, const Eigen::Vector3d& viewpoint);

/// The rotation vector from `ray` to `ray + offset`, for small angles, which it keeps exact.
inline Eigen::Vector3f turnBy(const Eigen::Vector3f& ray, const Eigen::Vector3f& offset) {
  return ray.cross(offset) / (ray.norm() * (ray + offset).norm());
}

/// A scan as unit directions from its viewpoint, with a lidar's rings unrolled. The directions are
/// in the scan's canonical frame, so that the mesh breaks its ties alike in any pose or mirror
/// image.
class RayChart {
 public:
  /// The scan must outlive it.
  RayChart(Scan& scan, const Progress& progress);

  const Chart& chart() const { return chart_; }
  /// Some of the chart's points.
  const Sample& sample() const { return sample_; }
  /// Whether the scan has rings.
  bool unrolled() const { return unrolled_; }
  /// The unit direction from the viewpoint to one of the chart's points, in the cloud's frame.
  Eigen::Vector3d ray(PointId id) const { return offsetOf(chart_.row(id)).normalized(); }
  /// Its distance from the viewpoint, in the cloud's local units.
  float range(PointId id) const { return static_cast<float>(offsetOf(chart_.row(id)).norm()); }

 private:
  Eigen::Vector3d offsetOf(std::uint32_t row) const {
    return (cloud_.world(row) - viewpoint_) * cloud_.scale();
  }
  std::vector<Eigen::Vector3f> project(Scan& scan);

  const Points& cloud_;
  Eigen::Vector3d viewpoint_;
  bool unrolled_ = false;
  std::vector<Eigen::Vector3f> directions_;
  Chart chart_;
  Sample sample_;
};

}  // namespace pcl::lodd::detail
