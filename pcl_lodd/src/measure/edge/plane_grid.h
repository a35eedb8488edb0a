#pragma once

#include <cstdint>
#include <numeric>
#include <optional>

#include "core/statistics.h"
#include "geometry/polygon.h"

namespace pcl::lodd::detail {

/// A spatial hash of 2-D points by unit cells. It is much quicker to build than a tree, for the few
/// hundred points beside a loop.
class PlaneGrid {
 public:
  /// `points` must outlive it.
  explicit PlaneGrid(const Polygon& points) : points_(points), order_(points.size()) {
    while (mask_ < points.size()) mask_ = 2 * mask_ + 1;
    starts_.assign(mask_ + 2, 0);
    for (const Eigen::Vector2d& point : points) ++starts_[bucket(cell(point.x()), cell(point.y()))];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (std::uint32_t i = 0; i < points.size(); ++i) {
      order_[--starts_[bucket(cell(points[i].x()), cell(points[i].y()))]] = i;
    }
  }

  const Eigen::Vector2d& operator[](std::uint32_t index) const { return points_[index]; }

  /// Calls visit(index) for the points within a radius of a place, for some more than once.
  template <typename Visit>
  void forEachNear(const Eigen::Vector2d& place, double radius, const Visit& visit) const {
    const std::int64_t left = cell(place.x() - radius), right = cell(place.x() + radius);
    for (std::int64_t y = cell(place.y() - radius), top = cell(place.y() + radius); y <= top; ++y) {
      for (std::int64_t x = left; x <= right; ++x) {
        for (std::uint32_t at = starts_[bucket(x, y)]; at < starts_[bucket(x, y) + 1]; ++at) {
          if ((points_[order_[at]] - place).squaredNorm() <= radius * radius) visit(order_[at]);
        }
      }
    }
  }

  bool anyNear(const Eigen::Vector2d& place, double radius) const {
    bool found = false;
    forEachNear(place, radius, [&](std::uint32_t /*index*/) { found = true; });
    return found;
  }

  /// The nearest point within a radius, other than `except`.
  std::optional<std::uint32_t> nearest(const Eigen::Vector2d& place, double radius,
                                       std::optional<std::uint32_t> except = std::nullopt) const {
    std::optional<std::uint32_t> found;
    double least = std::numeric_limits<double>::infinity();
    forEachNear(place, radius, [&](std::uint32_t index) {
      const double squared = (points_[index] - place).squaredNorm();
      if (squared >= least || index == except) return;
      least = squared;
      found = index;
    });
    return found;
  }

  /// The points within a radius of a loop's vertices, in rising order.
  std::vector<std::uint32_t> along(const Polygon& loop, double radius) const {
    // Longer loops are subsampled to this many vertices, for speed. Chosen.
    constexpr std::size_t kMaxPlaces = 400;
    std::vector<bool> near(points_.size());
    for (std::size_t i = 0; i < loop.size(); i += strideFor(loop.size(), kMaxPlaces)) {
      forEachNear(loop[i], radius, [&](std::uint32_t index) { near[index] = true; });
    }
    std::vector<std::uint32_t> found;
    for (std::uint32_t index = 0; index < near.size(); ++index) {
      if (near[index]) found.push_back(index);
    }
    return found;
  }

 private:
  /// Coordinates are in steps from the loop's centre, so they are far above this.
  static constexpr double kLowest = -4e9;
  /// The hash's multiplier: a large odd number, which scatters the rows of cells over the buckets.
  static constexpr std::int64_t kRowOffset = 40503;

  static std::int64_t cell(double coordinate) {
    return static_cast<std::int64_t>(coordinate - kLowest);
  }
  std::size_t bucket(std::int64_t x, std::int64_t y) const {
    return static_cast<std::size_t>(x + kRowOffset * y) & mask_;
  }

  const Polygon& points_;
  std::size_t mask_ = 1;
  std::vector<std::uint32_t> starts_;
  std::vector<std::uint32_t> order_;
};

}  // namespace pcl::lodd::detail
