#include "view/chart.h"

#include "core/parallel.h"

namespace pcl::lodd::detail {

Chart::Chart(const Points& cloud, const Surface& surface, View view,
             const Eigen::Vector3d& viewpoint)
    : cloud_(cloud), given_(surface), view_(view), viewpoint_(viewpoint), points_(project()) {
  if (view != View::surface) own_.emplace(tree_.emplace(points_));
}

Points Chart::project() {
  if (view_ == View::surface) return cloud_;
  if (view_ == View::top) return cloud_.fromAbove();
  directions_.resize(static_cast<Eigen::Index>(cloud_.size()), 3);
  parallelEach(cloud_.size(), kLightGrain, [&](std::size_t row) {
    // A point at the viewpoint gets NaN, and is left out like an invalid one.
    const Eigen::Vector3d ray = (cloud_.world(row) - viewpoint_) * cloud_.scale();
    directions_.row(static_cast<Eigen::Index>(row)) = (ray / ray.norm()).cast<float>();
  });
  return Points::ofLocal(directions_);
}

double Chart::depth(std::uint32_t row) const {
  return view_ == View::top ? -cloud_.world(row).z()
                            : ((cloud_.world(row) - viewpoint_) * cloud_.scale()).norm();
}

std::uint32_t Chart::row(Site site) const {
  const SiteTree& tree = surface().tree;
  std::uint32_t front = tree.row(site);
  for (std::uint32_t copy = 1; own_ && copy < tree.copies(site); ++copy) {
    if (depth(tree.row(site, copy)) < depth(front)) front = tree.row(site, copy);
  }
  return front;
}

float Chart::range(Site site) const { return static_cast<float>(depth(row(site))); }

}  // namespace pcl::lodd::detail
