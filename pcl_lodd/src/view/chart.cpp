#include "view/chart.h"

#include "core/parallel.h"
#include "view/rings.h"

namespace pcl::lodd::detail {

Chart::Chart(const Points& cloud, const LocalGeometry& surface)
    : cloud_(cloud), given_(&surface), points_(cloud) {}

Chart::Chart(const Points& cloud, const PointTree& unique, View view,
             const Eigen::Vector3d& viewpoint, double widest_gap)
    : cloud_(cloud),
      view_(view),
      viewpoint_(viewpoint),
      points_(project(unique)),
      widest_gap_(static_cast<float>(widest_gap * points_.scale())) {
  own_.emplace(tree_.emplace(points_));
  front_rows_.resize(tree_->hasCopies() ? tree_->size() : 0);
  parallelEach(front_rows_.size(), kLightGrain,
               [&](std::size_t id) { front_rows_[id] = frontRow(id); });
}

Points Chart::project(const PointTree& unique) {
  if (view_ == View::top) return cloud_.fromAbove();
  directions_.resize(cloud_.size());
  // A point at the viewpoint gets NaN, and is left out like an invalid one.
  parallelEach(cloud_.size(), kLightGrain,
               [&](std::size_t row) { directions_[row] = ray(row).cast<float>(); });
  if (const std::optional<Rings> rings = Rings::of(unique, directions_)) {
    parallelEach(cloud_.size(), kLightGrain,
                 [&](std::size_t row) { directions_[row] = rings->unroll(directions_[row]); });
  }
  return Points::ofLocal(asRows(directions_));
}

Eigen::Vector3d Chart::ray(std::uint32_t row) const {
  const Eigen::Vector3d sight = (cloud_.world(row) - viewpoint_) * cloud_.scale();
  return sight / sight.norm();
}

double Chart::depth(std::uint32_t row) const {
  return view_ == View::top ? -cloud_.world(row).z()
                            : ((cloud_.world(row) - viewpoint_) * cloud_.scale()).norm();
}

std::uint32_t Chart::frontRow(PointId id) const {
  std::uint32_t front = tree_->row(id);
  for (std::uint32_t copy = 1; copy < tree_->copies(id); ++copy) {
    if (depth(tree_->row(id, copy)) < depth(front)) front = tree_->row(id, copy);
  }
  return front;
}

float Chart::range(PointId id) const { return static_cast<float>(depth(row(id))); }

}  // namespace pcl::lodd::detail
