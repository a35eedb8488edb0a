#pragma once

#include <array>
#include <optional>

#include "core/buffer.h"
#include "core/points.h"
#include "view/edges.h"

namespace pcl::lodd::detail {

/// An organised cloud whose pixels are an even grid of rays from the viewpoint. The grid gives the
/// triangles, with no search and no resampling.
///
/// A pixel is named by its index in the cloud. A full turn always runs along the grid's rows, even
/// if the cloud stores it the other way, and any overlap at its end is left out.
class RangeGrid {
 public:
  using Index = std::ptrdiff_t;
  struct Place {
    Index row, column;
  };

  /// Nothing if the cloud is no such grid. `points` must outlive the grid.
  static std::optional<RangeGrid> of(const Points& points, const Sensor& sensor);

  std::size_t width() const { return sizes_[0]; }
  std::size_t height() const { return sizes_[1]; }
  /// Whether the rows go full circle, as a spinning lidar's do.
  bool wraps() const { return wraps_; }
  const Points& points() const { return *points_; }

  /// In local units; 0 for a missing return.
  float range(std::size_t pixel) const { return ranges_[pixel]; }
  /// The median angle between adjacent rays: along a row, and along a column.
  const std::array<float, 2>& steps() const { return steps_; }
  /// The differences between the names of those pixels.
  const std::array<Index, 2>& strides() const { return strides_; }

  static constexpr std::uint32_t kOutside = UINT32_MAX;
  /// The row-major index of a place, or kOutside. Columns may run on across the seam of a turn.
  std::uint32_t indexAt(Index row, Index column) const {
    return wrap(row, column) ? static_cast<std::uint32_t>(row * sizes_[0] + column) : kOutside;
  }
  /// The pixel there, or kOutside.
  std::uint32_t pixelAt(Index row, Index column) const {
    return wrap(row, column) ? static_cast<std::uint32_t>(row * strides_[1] + column * strides_[0])
                             : kOutside;
  }
  Place placeOf(std::size_t pixel) const {
    const auto at = static_cast<Index>(pixel);
    return strides_[0] == 1 ? Place{at / strides_[1], at % strides_[1] % sizes_[0]}
                            : Place{at % strides_[0], at / strides_[0] % sizes_[0]};
  }

 private:
  bool wrap(Index row, Index& column) const {
    if (column < 0 || column >= sizes_[0]) {
      if (!wraps_) return false;
      column = (column + sizes_[0]) % sizes_[0];
    }
    return row >= 0 && row < sizes_[1];
  }
  Eigen::Vector3f ray(std::size_t pixel) const {
    return (points_->local(pixel) - eye_) / ranges_[pixel];
  }
  float evenStep(std::size_t stride) const;
  Index columnsInTurn() const;

  const Points* points_ = nullptr;
  Eigen::Vector3f eye_;
  std::array<Index, 2> sizes_{}, strides_{};
  std::array<float, 2> steps_{};
  bool wraps_ = false;
  Buffer<float> ranges_;
};

}  // namespace pcl::lodd::detail
