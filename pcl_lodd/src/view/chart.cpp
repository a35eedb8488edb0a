#include "view/chart.h"

#include "core/parallel.h"

namespace pcl::lodd::detail {

Chart::Chart(const Points& cloud, const LocalGeometry& geometry)
    : cloud_(cloud), points_(cloud), given_(&geometry) {}

Chart::Chart(const Points& cloud, const Points& projected,
             const std::function<double(std::uint32_t)>& depth, const Progress& progress)
    : cloud_(cloud), points_(projected) {
  const PointTree& tree = tree_.emplace(points_);
  own_.emplace(tree, progress);
  front_rows_.resize(tree.hasCopies() ? tree.size() : 0);
  parallelEach(front_rows_.size(), kLightGrain, [&](PointId id) {
    std::uint32_t& front = front_rows_[id] = tree.row(id);
    for (std::uint32_t copy = 1; copy < tree.copies(id); ++copy) {
      if (depth(tree.row(id, copy)) < depth(front)) front = tree.row(id, copy);
    }
  });
}

Chart Chart::fromAbove(const Points& cloud, const Progress& progress) {
  return {cloud, cloud.fromAbove(), [&](std::uint32_t row) { return -cloud.world(row).z(); },
          progress};
}

}  // namespace pcl::lodd::detail
