#include "view/ray_chart.h"

#include "core/parallel.h"
#include "view/rings.h"

namespace pcl::lodd::detail {

RayChart::RayChart(Scan& scan, const Progress& progress)
    : cloud_(scan.points()),
      viewpoint_(scan.sensor().viewpoint),
      directions_(project(scan.tree())),
      chart_(
          cloud_, Points::ofLocal(asRows(directions_)),
          [&](std::uint32_t row) { return offsetOf(row).norm(); }, progress) {}

std::vector<Eigen::Vector3f> RayChart::project(const PointTree& tree) const {
  std::vector<Eigen::Vector3f> directions(cloud_.size());
  // A point at the viewpoint gets NaN, and is left out like an invalid one.
  parallelEach(cloud_.size(), kLightGrain, [&](std::size_t row) {
    const Eigen::Vector3d offset = offsetOf(row);
    directions[row] = (offset / offset.norm()).cast<float>();
  });
  if (const std::optional<Rings> rings = Rings::of(tree, directions)) {
    parallelEach(cloud_.size(), kLightGrain,
                 [&](std::size_t row) { directions[row] = rings->unroll(directions[row]); });
  }
  return directions;
}

}  // namespace pcl::lodd::detail
