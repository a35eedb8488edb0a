#pragma once

#include <array>
#include <optional>

#include "core/buffer.h"
#include "core/points.h"

namespace pcl::lodd::detail {

/// A scan whose rays form a grid from the viewpoint: an organised cloud, or one whose rays were
/// binned again. The grid gives the triangles, with no search and no resampling.
///
/// A pixel is named by its point's index in the cloud. A full turn always runs along the grid's
/// rows, even if the cloud stores it the other way, and any overlap at its end is left out.
class RangeGrid {
 public:
  using Index = std::ptrdiff_t;
  struct Place {
    Index row, column;
  };
  /// The angles of one row of rays. A lidar's rings may lie at any elevations.
  struct Line {
    /// From the first row.
    float height;
    /// To the next ray along the row, and to that in the next row.
    std::array<float, 2> steps;
  };
  static constexpr std::uint32_t kOutside = UINT32_MAX;

  /// Where binning has put the rays of an unorganised cloud.
  struct Bins {
    Index width = 0;
    bool wraps = false;
    std::vector<Line> lines;
    /// For each point: the row-major index of its place, or kOutside.
    Buffer<std::uint32_t> index_of;
    /// For each place: the point that stands for it, or kOutside.
    Buffer<std::uint32_t> pixel_at;
    /// False for a camera's pixels.
    bool rings = false;
  };

  /// Nothing if the cloud is not organised as such a grid. `points` must outlive the grid.
  static std::optional<RangeGrid> of(const Points& points, const Sensor& sensor);
  RangeGrid(const Points& points, const Eigen::Vector3d& viewpoint, Bins bins);

  std::size_t width() const { return sizes_[0]; }
  std::size_t height() const { return sizes_[1]; }
  /// Whether the rows go full circle, as a spinning lidar's do.
  bool wraps() const { return bins_.wraps; }
  bool binned() const { return !bins_.pixel_at.empty(); }
  bool binnedAsRings() const { return bins_.rings; }
  /// The rows in a piece of a parallel loop. Chosen: a lidar's few rings still make several pieces.
  std::size_t rowsInPiece() const { return std::clamp<std::size_t>(height() / 8, 4, 32); }
  const Points& points() const { return *points_; }

  /// In local units; 0 for a missing return.
  float range(std::uint32_t pixel) const { return pixel == kOutside ? 0 : ranges_[pixel]; }
  /// Rows outside the grid get the nearest one.
  const Line& line(Index row) const {
    return bins_.lines[std::clamp<Index>(row, 0, sizes_[1] - 1)];
  }
  /// The first row at or above a height, or height() if there is none.
  Index rowFrom(double height) const;

  /// The row-major index of a place, or kOutside. Columns may run on across the seam of a turn.
  std::uint32_t indexAt(Index row, Index column) const {
    return wrap(row, column) ? static_cast<std::uint32_t>(row * sizes_[0] + column) : kOutside;
  }
  /// The pixel there, or kOutside if there is none.
  std::uint32_t pixelAt(Index row, Index column) const {
    if (!wrap(row, column)) return kOutside;
    const auto at = static_cast<std::uint32_t>(row * strides_[1] + column * strides_[0]);
    return binned() ? bins_.pixel_at[at] : at;
  }
  /// False for a point that binning found on no ray of the grid.
  bool holds(std::size_t point) const { return !binned() || bins_.index_of[point] != kOutside; }
  /// The place of a point that it holds. Another point may be the pixel there.
  Place placeOf(std::size_t point) const {
    const auto at = static_cast<Index>(binned() ? bins_.index_of[point] : point);
    return strides_[0] == 1 ? Place{at / strides_[1], at % strides_[1] % sizes_[0]}
                            : Place{at % strides_[0], at / strides_[0] % sizes_[0]};
  }

 private:
  RangeGrid(const Points& points, const Eigen::Vector3d& viewpoint);

  bool wrap(Index row, Index& column) const {
    if (column < 0 || column >= sizes_[0]) {
      if (!wraps()) return false;
      column = (column + sizes_[0]) % sizes_[0];
    }
    return row >= 0 && row < sizes_[1];
  }
  Eigen::Vector3f ray(std::size_t pixel) const {
    return (points_->local(pixel) - eye_) / ranges_[pixel];
  }
  float evenStep(std::size_t stride) const;
  Index columnsInTurn(float step) const;

  const Points* points_;
  Eigen::Vector3f eye_;
  std::array<Index, 2> sizes_{}, strides_{};
  /// An organised cloud has only its `lines` and `wraps`.
  Bins bins_;
  Buffer<float> ranges_;
};

/// The lines of a grid whose steps are the same everywhere.
std::vector<RangeGrid::Line> evenLines(std::size_t count, const std::array<float, 2>& steps);

}  // namespace pcl::lodd::detail
