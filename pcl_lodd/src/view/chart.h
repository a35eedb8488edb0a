#pragma once

#include <optional>

#include "screen/local_geometry.h"

namespace pcl::lodd::detail {

/// A cloud in the space where a view triangulates it.
class Chart {
 public:
  /// The cloud as it is. The arguments must outlive it.
  Chart(const Points& cloud, const LocalGeometry& geometry);
  /// A projection of the cloud's rows, both of which must outlive it. Of rows that it cannot tell
  /// apart, the one with the least `depth` stands for all.
  Chart(const Points& cloud, const Points& projected,
        const std::function<double(std::uint32_t)>& depth, const Progress& progress);
  /// The cloud without its heights.
  static Chart fromAbove(const Points& cloud, const Progress& progress = {});
  Chart(const Chart&) = delete;
  Chart& operator=(const Chart&) = delete;

  Space space() const { return own_ ? Space::sheet : Space::solid; }
  const Points& cloud() const { return cloud_; }
  const Points& points() const { return points_; }
  const LocalGeometry& geometry() const { return own_ ? *own_ : *given_; }
  /// The row that stands for a unique point.
  std::uint32_t row(PointId id) const {
    return front_rows_.empty() ? geometry().tree.row(id) : front_rows_[id];
  }

 private:
  const Points& cloud_;
  Points points_;
  const LocalGeometry* given_ = nullptr;
  std::optional<PointTree> tree_;
  std::optional<LocalGeometry> own_;
  Buffer<std::uint32_t> front_rows_;
};

}  // namespace pcl::lodd::detail
