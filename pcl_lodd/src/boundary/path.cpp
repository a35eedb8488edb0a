#include "boundary/path.h"

#include <Eigen/Geometry>
#include <unordered_set>

#include "geometry/polygon.h"

namespace pcl::lodd::detail {

std::vector<Vertex> pathOf(const Cycle& cycle, const PositionOf& position_of) {
  std::vector<Vertex> path;
  std::unordered_set<Row> seen;
  Eigen::Vector3d winding = Eigen::Vector3d::Zero();
  for (const auto& [corner, backwards] : cycle) {
    for (std::size_t i = 0; i < corner->path_size; ++i) {
      const Row row = corner->path[backwards ? corner->path_size - 1 - i : i];
      if (!seen.insert(row).second) continue;
      const Eigen::Vector3d position = position_of(row);
      if (!path.empty()) {
        winding += (path.back().position - path[0].position).cross(position - path[0].position);
      }
      path.push_back({position, row});
    }
  }
  if (winding.norm() > 0) uncross(path, winding.normalized());
  return path;
}

void uncross(std::vector<Vertex>& path, const Eigen::Vector3d& normal) {
  (void)path; (void)normal;
}

}  // namespace pcl::lodd::detail
