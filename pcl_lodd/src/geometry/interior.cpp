#include "geometry/interior.h"

#include <Eigen/Geometry>

namespace pcl::lodd::detail {

Interior::Interior(const Polygon& polygon) : polygon_(polygon) {
  constexpr std::size_t kSidesInStrip = 32;
  Eigen::AlignedBox2d box;
  for (const Eigen::Vector2d& vertex : polygon) box.extend(vertex);
  const double length = box.sizes().maxCoeff(&axis_);
  strips_.resize(1 + polygon.size() / kSidesInStrip);
  low_ = box.min()[axis_];
  strips_per_unit_ = static_cast<double>(strips_.size()) / length;
  for (std::uint32_t vertex = 0; vertex < polygon.size(); ++vertex) {
    const std::size_t from = stripOf(before(vertex)), to = stripOf(polygon[vertex]);
    for (std::size_t strip = std::min(from, to); strip <= std::max(from, to); ++strip) {
      strips_[strip].push_back(vertex);
    }
  }
}

std::size_t Interior::stripOf(const Eigen::Vector2d& point) const {
  const double place = (point[axis_] - low_) * strips_per_unit_;
  return place > 0
             ? static_cast<std::size_t>(std::min(place, static_cast<double>(strips_.size() - 1)))
             : 0;
}

bool Interior::contains(const Eigen::Vector2d& point) const {
  bool inside = false;
  for (const std::uint32_t vertex : strips_[stripOf(point)]) {
    const Eigen::Vector2d &a = before(vertex), &b = polygon_[vertex];
    if ((a[axis_] > point[axis_]) == (b[axis_] > point[axis_])) continue;
    inside = inside != (isLeft(a, b, point) == (b[axis_] > a[axis_]));
  }
  return inside;
}

}  // namespace pcl::lodd::detail
