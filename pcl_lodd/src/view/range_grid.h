#pragma once

#include <optional>

#include "core/buffer.h"
#include "view/edges.h"

namespace pcl::lodd::detail {

/// An organised cloud whose pixels are an even grid of rays from the viewpoint. The grid gives the
/// triangles, with no search and no resampling.
class RangeGrid {
 public:
  /// Nothing if the cloud is no such grid. `points` must outlive the image.
  static std::optional<RangeGrid> of(const Points& points, const Sensor& sensor);

  std::size_t width() const { return width_; }
  std::size_t height() const { return ranges_.size() / width_; }
  /// Whether the rows go full circle, as a spinning lidar's do.
  bool wraps() const { return wraps_; }
  const Points& points() const { return *points_; }

  /// In local units; 0 for a missing ray.
  float range(std::size_t pixel) const { return ranges_[pixel]; }
  Eigen::Vector3f ray(std::size_t pixel) const {
    return (points_->local(pixel) - eye_) / ranges_[pixel];
  }
  /// The usual angle between adjacent rays: along a row, and along a column.
  const std::array<float, 2>& steps() const { return steps_; }

  static constexpr std::uint32_t kOutside = UINT32_MAX;
  /// A pixel's number, or kOutside.
  std::uint32_t pixelAt(std::ptrdiff_t row, std::ptrdiff_t column) const {
    const auto width = static_cast<std::ptrdiff_t>(width_);
    if (column < 0 || column >= width) {
      if (!wraps_) return kOutside;
      column = (column + width) % width;
    }
    const auto pixel = static_cast<std::size_t>(row * width + column);
    return pixel < ranges_.size() ? static_cast<std::uint32_t>(pixel) : kOutside;
  }

 private:
  float evenStep(std::size_t stride) const;
  bool rowsWrap() const;

  const Points* points_ = nullptr;
  Eigen::Vector3f eye_;
  std::size_t width_ = 0;
  bool wraps_ = false;
  std::array<float, 2> steps_{};
  Buffer<float> ranges_;
};

}  // namespace pcl::lodd::detail
