#pragma once

#include "geometry/plane.h"
#include "search/gather.h"

namespace pcl::lodd::detail {

/// The sites within a distance of a centre, as offsets from it in units of that distance.
class Ball {
 public:
  explicit Ball(std::size_t capacity) : points_(capacity) {}

  /// False if the sites are more than the capacity.
  bool load(const SiteTree& tree, const Eigen::Vector3f& centre, float radius) {
    if (!gather(tree, Box::at(centre), radius * radius, points_)) return false;
    const auto size = static_cast<Eigen::Index>(points_.size);
    const std::array axes = {points_.x.data(), points_.y.data(), points_.z.data()};
    for (int axis = 0; axis < 3; ++axis) {
      Eigen::Map<Eigen::ArrayXf> values(axes[axis], size);
      values = (values - centre[axis]) * (1 / radius);
    }
    return true;
  }

  std::size_t size() const { return points_.size; }
  Site site(std::size_t i) const { return points_.sites[i]; }
  Eigen::Vector3f offset(std::size_t i) const { return points_.position(i); }

  Eigen::Vector3f centroid() const {
    const auto mean = [&](const Buffer<float>& values) {
      return Eigen::Map<const Eigen::ArrayXf>(values.data(), size()).sum() / size();
    };
    return {mean(points_.x), mean(points_.y), mean(points_.z)};
  }

  Plane plane() const {
    return Moments(points_.x.data(), points_.y.data(), points_.z.data(), size()).plane();
  }

  /// The plane of the sites within a share of the radius.
  Plane planeWithin(float share) const {
    Moments moments;
    for (std::size_t i = 0; i < size(); ++i) {
      if (offset(i).squaredNorm() <= share * share) moments.add(offset(i));
    }
    return moments.plane();
  }

  /// The share of the sites for whose place in the ball `test` holds.
  template <typename Test>
  float shareOf(const Test& test) const {
    int count = 0;
    for (std::size_t i = 0; i < size(); ++i) count += test(i) ? 1 : 0;
    return static_cast<float>(count) / static_cast<float>(size());
  }

 private:
  Gathered points_;
};

}  // namespace pcl::lodd::detail
