#pragma once

#include "geometry/plane.h"
#include "search/gather.h"

namespace pcl::lodd::detail {

/// The points within a distance of a centre, as offsets from it in units of that distance.
class Ball {
 public:
  explicit Ball(std::size_t capacity) : points_(capacity) {}

  /// False if the points are more than the capacity, or if the radius is 0, as a lone point's is.
  bool load(const PointTree& tree, const Eigen::Vector3f& centre, float radius) {
    if (!(radius > 0) || !gather(tree, Box::at(centre), radius * radius, points_)) return false;
    const std::array axes = {points_.x.data(), points_.y.data(), points_.z.data()};
    for (int axis = 0; axis < 3; ++axis) {
      for (std::size_t i = 0; i < size(); i += 4) {
        Eigen::Map<Four> values(axes[axis] + i);
        values = (values - centre[axis]) * (1 / radius);
      }
      // The last four are filled up with places outside the ball.
      std::fill_n(axes[axis] + size(), 4, 3.0F);
    }
    return true;
  }

  std::size_t size() const { return points_.size; }
  PointId id(std::size_t i) const { return points_.ids[i]; }
  Eigen::Vector3f offset(std::size_t i) const { return points_.position(i); }

  const Gathered& offsets() const { return points_; }

  Eigen::Vector3f centroid() const {
    const auto mean = [&](const Buffer<float>& values) {
      return Eigen::Map<const Eigen::ArrayXf>(values.data(), size()).sum() / size();
    };
    return {mean(points_.x), mean(points_.y), mean(points_.z)};
  }

  Plane plane() const { return planeWithin(2); }

  /// The plane of the points within a share of the radius.
  Plane planeWithin(float share) const {
    return momentsOf([&](const Four& x, const Four& y, const Four& z) -> Four {
             return share * share - (x * x + y * y + z * z);
           })
        .plane();
  }

  /// Sums over the points within a distance of a plane.
  Moments momentsNear(const Plane& plane, float distance) const {
    const Eigen::Vector3f n = plane.normal();
    const float level = n.dot(plane.centre);
    return momentsOf([&](const Four& x, const Four& y, const Four& z) -> Four {
      return (distance - (x * n.x() + y * n.y() + z * n.z() - level).abs()).min(2 - x);
    });
  }

  /// Writes each point's distance from a plane.
  void distancesFrom(const Plane& plane, float* distances) const {
    const auto count = static_cast<Eigen::Index>(size());
    const auto along = [&](const Buffer<float>& values, int axis) {
      return (Eigen::ArrayXf::Map(values.data(), count) - plane.centre[axis]) * plane.axes(axis, 0);
    };
    Eigen::ArrayXf::Map(distances, count) =
        (along(points_.x, 0) + (along(points_.y, 1) + along(points_.z, 2))).abs();
  }

  /// The share of the points for whose place in the ball `test` holds.
  template <typename Test>
  float shareOf(const Test& test) const {
    int count = 0;
    for (std::size_t i = 0; i < size(); ++i) count += test(i) ? 1 : 0;
    return static_cast<float>(count) / static_cast<float>(size());
  }

 private:
  using Four = Eigen::Array4f;

  template <typename Margin>
  Moments momentsOf(const Margin& margin) const {
    return {points_.x.data(), points_.y.data(), points_.z.data(), size(), margin};
  }

  Gathered points_;
};

}  // namespace pcl::lodd::detail
