#include "boundary/measure.h"

#include <Eigen/Geometry>
#include <algorithm>

namespace pcl::lodd::detail {
namespace {

void faceOutside(Contour& contour, const Eigen::Vector3d& viewpoint) {
  constexpr double kEdgeOn = 1e-3;
  Loop& loop = contour.loop;
  const Eigen::Vector3d sight = viewpoint - loop.center;
  double facing = loop.normal.dot(sight);
  // Seen edge-on, as a flat cloud is from the origin, all loops face up, or else along y, or x.
  if (std::abs(facing) <= kEdgeOn * (sight.norm() + loop.perimeter)) {
    facing = loop.normal.dot(Eigen::Vector3d(0.011, 0.13, 1));
  }
  if (!contour.outside.isZero(0)) facing = loop.normal.dot(contour.outside);
  auto& vertices = contour.vertices;
  if (facing < 0) {
    loop.normal = Eigen::Vector3d::Zero() - loop.normal;
    std::reverse(vertices.begin(), vertices.end());
  }
  if (!loop.closed) return;
  Eigen::Vector3d& fitted = loop.shape.normal;
  if (loop.shape.length > 0 && fitted.dot(loop.normal) < 0) {
    fitted = Eigen::Vector3d::Zero() - fitted;
    std::reverse(loop.outline.begin(), loop.outline.end());
  }
  const auto earlier = [](const Vertex& a, const Vertex& b) {
    return comesFirst(a.position, b.position);
  };
  std::rotate(vertices.begin(), std::min_element(vertices.begin(), vertices.end(), earlier),
              vertices.end());
}

}  // namespace

void measure(Contour& contour) {
  const auto& vertices = contour.vertices;
  Loop& loop = contour.loop;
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
  loop.diameter = 2 * inscribedRadius(flatten(contour));
}

Polygon flatten(const Contour& contour) {
  const Eigen::Matrix<double, 2, 3> axes = planeAxes(contour.loop.normal);
  Polygon polygon;
  polygon.reserve(contour.vertices.size());
  for (const Vertex& vertex : contour.vertices) {
    polygon.emplace_back(axes * (vertex.position - contour.loop.center));
  }
  return polygon;
}

void arrange(std::vector<Contour>& contours, const Eigen::Vector3d& viewpoint) {
  for (Contour& contour : contours) faceOutside(contour, viewpoint);
  std::stable_sort(contours.begin(), contours.end(), [](const Contour& a, const Contour& b) {
    return a.loop.diameter != b.loop.diameter ? a.loop.diameter > b.loop.diameter
                                              : comesFirst(a.loop.center, b.loop.center);
  });
  for (std::size_t id = 0; id < contours.size(); ++id) contours[id].loop.id = static_cast<int>(id);
}

std::vector<Loop> numberedLoops(const TracedBoundary& boundary) {
  std::vector<Loop> loops;
  for (const Contour& contour : boundary.contours) {
    std::vector<int>& indices = loops.emplace_back(contour.loop).indices;
    for (const Vertex& vertex : contour.vertices) indices.push_back(static_cast<int>(vertex.row));
  }
  return loops;
}

TracedBoundary boundaryOf(const std::vector<Loop>& loops, const Points& points) {
  TracedBoundary boundary;
  for (const Loop& loop : loops) {
    Contour& contour = boundary.contours.emplace_back(Contour{{}, loop});
    contour.loop.indices.clear();
    for (const Row row : loop.indices) contour.vertices.push_back({points.world(row), row});
  }
  return boundary;
}

}  // namespace pcl::lodd::detail
