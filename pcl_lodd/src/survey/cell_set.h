#pragma once

#include <Eigen/Geometry>
#include <vector>

namespace pcl::lodd::detail {

/// A part of space, as some cells of a coarse grid. A box alone would not do: a strip that runs
/// across its bounding box would take in all that the box holds.
class CellSet {
 public:
  /// It is empty at first, and stays within `bounds`. Its cells are at least `finest` wide. From
  /// above, it has no limit in height.
  CellSet(const Eigen::AlignedBox3d& bounds, double finest, bool from_above);

  /// Adds the cell of a point within the bounds.
  void add(const Eigen::Vector3d& point) { cells_[indexOf(cellOf(point))] = true; }
  void add(const Eigen::AlignedBox3d& box);
  /// Adds the cells that touch those it has.
  void grow();

  bool contains(const Eigen::Vector3d& point) const {
    return bounds_.contains(point) && cells_[indexOf(cellOf(point))];
  }
  bool meets(const Eigen::AlignedBox3d& box) const;

 private:
  Eigen::Array3i cellOf(const Eigen::Vector3d& point) const {
    const Eigen::Array3d place = (point - origin_).array() * cells_per_unit_;
    return (place > 0).select(place.min((counts_ - 1).cast<double>()), 0).cast<int>();
  }
  std::size_t indexOf(const Eigen::Array3i& cell) const {
    return (cell.z() * counts_.y() + cell.y()) * counts_.x() + cell.x();
  }
  /// Visits the cells from `low` to `high`.
  template <typename Visit>
  void forEachCell(const Eigen::Array3i& low, const Eigen::Array3i& high, const Visit& visit) const;

  Eigen::AlignedBox3d bounds_;
  Eigen::Vector3d origin_;
  Eigen::Array3d cells_per_unit_;
  Eigen::Array3i counts_;
  std::vector<bool> cells_;
};

}  // namespace pcl::lodd::detail
