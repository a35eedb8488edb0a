#include "boundary/path.h"

#include <Eigen/Geometry>
#include <unordered_set>

#include "geometry/polygon.h"

namespace pcl::lodd::detail {

void uncross(std::vector<Vertex>& path, const Eigen::Vector3d& normal) {
  // The points of three corners.
  constexpr std::size_t kLongestRun = 3 * std::tuple_size_v<decltype(Corner::path)>;
  const std::size_t size = path.size();
  const Eigen::Matrix<double, 2, 3> axes = planeAxes(normal);
  Polygon flat;
  flat.reserve(size);
  for (const Vertex& vertex : path) flat.emplace_back(axes * (vertex.position - path[0].position));
  const auto apart = [&](std::size_t a, std::size_t b) {
    return (path[a].position - path[b].position).norm();
  };
  bool changed = true;
  for (std::size_t pass = 0; changed && pass < kLongestRun; ++pass) {
    changed = false;
    for (std::size_t a = 0; a < size; ++a) {
      const auto at = [&](std::size_t steps) { return a + steps - (a + steps < size ? 0 : size); };
      for (std::size_t run = 2; run <= kLongestRun && run + 1 < size; ++run) {
        const std::size_t b = at(1), c = at(run), d = at(run + 1);
        // Where a bent loop runs along the normal it only seems to cross, and a turn lengthens it.
        if (!crosses(flat[a], flat[b], flat[c], flat[d]) ||
            apart(a, c) + apart(b, d) > 1.25 * (apart(a, b) + apart(c, d))) {
          continue;
        }
        for (std::size_t first = 1, last = run; first < last; ++first, --last) {
          std::swap(path[at(first)], path[at(last)]);
          std::swap(flat[at(first)], flat[at(last)]);
        }
        changed = true;
      }
    }
  }
}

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
  // The path leaves the mesh's own edges at a cluster, and may where a crack was cut out.
  const auto off_mesh = [](const Pass& pass) {
    return pass.corner->weight > 1 || pass.corner->bridges || !pass.corner->open;
  };
  if (winding.norm() > 0 && std::any_of(cycle.begin(), cycle.end(), off_mesh))
    uncross(path, winding.normalized());
  return path;
}

}  // namespace pcl::lodd::detail
