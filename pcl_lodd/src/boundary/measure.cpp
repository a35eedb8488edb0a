#include "boundary/measure.h"

#include <Eigen/Geometry>
#include <algorithm>

namespace pcl::lodd::detail {
namespace {

void faceViewpoint(Outline& outline, const Eigen::Vector3d& viewpoint) {
  constexpr double kEdgeOn = 1e-3;
  Loop& loop = outline.loop;
  const Eigen::Vector3d sight = viewpoint - loop.center;
  double facing = loop.normal.dot(sight);
  // Seen edge-on, as a flat cloud is from the origin, all loops face up, or else along y, or x.
  if (std::abs(facing) <= kEdgeOn * (sight.norm() + loop.perimeter)) {
    facing = loop.normal.dot(Eigen::Vector3d(0.011, 0.13, 1));
  }
  auto& vertices = outline.vertices;
  if (facing < 0) {
    loop.normal = Eigen::Vector3d::Zero() - loop.normal;
    std::reverse(vertices.begin(), vertices.end());
  }
  if (!loop.closed) return;
  const auto earlier = [](const Vertex& a, const Vertex& b) {
    return comesFirst(a.position, b.position);
  };
  std::rotate(vertices.begin(), std::min_element(vertices.begin(), vertices.end(), earlier),
              vertices.end());
}

}  // namespace

void measure(Outline& outline) {
  const auto& vertices = outline.vertices;
  Loop& loop = outline.loop;
  const Eigen::Vector3d origin = vertices.front().position;
  Eigen::Vector3d moment = Eigen::Vector3d::Zero();
  Eigen::Vector3d area = Eigen::Vector3d::Zero();
  loop.perimeter = 0;
  for (std::size_t i = 0; i < vertices.size() - (loop.closed ? 0 : 1); ++i) {
    const Eigen::Vector3d a = vertices[i].position - origin;
    const Eigen::Vector3d b = vertices[(i + 1) % vertices.size()].position - origin;
    const double length = (b - a).norm();
    loop.perimeter += length;
    moment += length * (a + b) / 2;
    area += a.cross(b) / 2;
  }
  loop.center = loop.perimeter > 0 ? Eigen::Vector3d(origin + moment / loop.perimeter) : origin;
  loop.area = area.norm();
  loop.normal = loop.area > 0 ? Eigen::Vector3d(area / loop.area) : Eigen::Vector3d::UnitZ();
  loop.diameter = 2 * inscribedRadius(flatten(outline));
}

Polygon flatten(const Outline& outline) {
  const Eigen::Matrix<double, 2, 3> axes = planeAxes(outline.loop.normal);
  Polygon polygon;
  polygon.reserve(outline.vertices.size());
  for (const Vertex& vertex : outline.vertices) {
    polygon.emplace_back(axes * (vertex.position - outline.loop.center));
  }
  return polygon;
}

void arrange(Boundary& boundary, const Options& options, const Eigen::Vector3d& viewpoint) {
  std::vector<Outline> kept;
  for (Outline& outline : boundary.outlines) {
    const bool hole = outline.loop.kind == LoopKind::hole;
    if (hole && outline.loop.diameter < options.min_diameter) continue;
    if (hole && outline.loop.diameter > options.max_diameter) {
      boundary.loose.insert(boundary.loose.end(), outline.vertices.begin(), outline.vertices.end());
      continue;
    }
    faceViewpoint(outline, viewpoint);
    kept.push_back(std::move(outline));
  }
  std::stable_sort(kept.begin(), kept.end(), [](const Outline& a, const Outline& b) {
    return a.loop.diameter != b.loop.diameter ? a.loop.diameter > b.loop.diameter
                                              : comesFirst(a.loop.center, b.loop.center);
  });
  for (std::size_t id = 0; id < kept.size(); ++id) kept[id].loop.id = static_cast<int>(id);
  boundary.outlines = std::move(kept);
}

std::vector<Loop> numberedLoops(const Boundary& boundary) {
  std::vector<Loop> loops;
  for (const Outline& outline : boundary.outlines) {
    std::vector<int>& indices = loops.emplace_back(outline.loop).indices;
    for (const Vertex& vertex : outline.vertices) indices.push_back(static_cast<int>(vertex.row));
  }
  return loops;
}

Boundary boundaryOf(const std::vector<Loop>& loops, const Points& points) {
  Boundary boundary;
  for (const Loop& loop : loops) {
    Outline& outline = boundary.outlines.emplace_back(Outline{{}, loop});
    outline.loop.indices.clear();
    for (const Row row : loop.indices) outline.vertices.push_back({points.world(row), row});
  }
  return boundary;
}

}  // namespace pcl::lodd::detail
