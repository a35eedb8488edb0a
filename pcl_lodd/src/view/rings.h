#pragma once

#include <optional>

#include "view/sample.h"

namespace pcl::lodd::detail {

/// The rings of a spinning lidar, where they lie much farther apart than the rays along them.
class Rings {
 public:
  /// Nothing if the scan has no such rings. `rays` are the unit directions of the tree's rows. The
  /// spin axis is estimated from them alone, since files often state a wrong orientation.
  static std::optional<Rings> of(const PointTree& tree, const Sample& sample,
                                 const std::vector<Eigen::Vector3f>& rays);

  /// A ray's place on a unit cylinder about the axis. There each ring lies as far from the next as
  /// a ray does, so that even and uneven rings both become an even sampling.
  Eigen::Vector3f unroll(const Eigen::Vector3f& ray) const;

 private:
  bool closeUp(const std::vector<Eigen::Vector3f>& rays, float step);
  float binOf(const Eigen::Vector3f& ray) const { return (1 + ray.dot(axis_)) * bins_in_unit_; }

  Eigen::Vector3f axis_ = Eigen::Vector3f::UnitZ();
  float bins_in_unit_ = 0;
  /// The height on the cylinder at the start of each bin of a histogram of sin(elevation).
  std::vector<float> heights_;
};

}  // namespace pcl::lodd::detail
