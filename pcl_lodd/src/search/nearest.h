#pragma once

#include "core/statistics.h"
#include "search/point_tree.h"

namespace pcl::lodd::detail {

/// Finds the nearest of some positions.
class Nearest {
 public:
  explicit Nearest(std::vector<Eigen::Vector3d> positions)
      : positions_(std::move(positions)),
        points_(MatrixRef<double>(asRows(positions_))),
        tree_(points_) {}

  /// Its index, and its distance.
  std::pair<std::size_t, double> to(const Eigen::Vector3d& position) const {
    const std::size_t index = tree_.row(tree_.closest(points_.toLocal(position)).id);
    return {index, (positions_[index] - position).norm()};
  }

  /// Calls visit(index) for each within a distance.
  template <typename Visit>
  void forEachWithin(const Eigen::Vector3d& position, double distance, const Visit& visit) const {
    std::vector<Neighbour> near;
    tree_.within(points_.toLocal(position), static_cast<float>(square(distance * points_.scale())),
                 near);
    for (const Neighbour& n : near) tree_.forEachRow(n.id, visit);
  }

 private:
  std::vector<Eigen::Vector3d> positions_;
  Points points_;
  PointTree tree_;
};

}  // namespace pcl::lodd::detail
