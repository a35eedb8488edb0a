#include "fill/hole.h"

#include <Eigen/Geometry>
#include <map>

#include "core/statistics.h"

namespace pcl::lodd::detail::patching {
namespace {

// One patch may have this many times the cloud's points, or else this many. Chosen.
constexpr std::size_t kLargestPatchInClouds = 10;
constexpr std::size_t kLargestPatch = 1000000;
// A surface has diverged once it is this many of the hole's radii from the edge, or has this many
// times its area. Chosen so that a cone of 40 degrees stays within both, and a wedge of 15.
constexpr double kDeepestInRadii = 3;
constexpr double kLargestInAreas = 8;
// Projected along the normal, any surface that spans a loop has the loop's area. A patch with less
// than this share was stopped by the scan, and one with more has two layers. Chosen.
constexpr double kMinCover = 0.5;
constexpr double kMaxCover = 1.5;

std::vector<EdgePoints> edgesOf(const Scene& scene, const std::vector<const Loop*>& loops) {
  std::vector<EdgePoints> edges;
  for (const Loop* loop : loops) {
    edges.emplace_back();
    for (const int row : loop->indices) {
      edges.back().push_back(scene.tree.closest(scene.points.local(row)).id);
    }
  }
  return edges;
}

Fault faultOf(const std::vector<NewPoint>& points, const Hole& hole) {
  std::map<std::size_t, double> of_face;
  for (const NewPoint& point : points) {
    of_face[point.face] += square(point.spacing) * point.normal.dot(hole.normal);
  }
  double covered = 0;
  for (const auto& [face, area] : of_face) covered += std::abs(area);
  // Half a spacing along the edge belongs to the old points.
  const double margin = hole.perimeter * hole.support.spacing / 2;
  if (points.empty() || covered + margin < kMinCover * hole.area) return Fault::obstructed;
  return covered - margin > kMaxCover * hole.area ? Fault::diverges : Fault::none;
}

}  // namespace

Hole::Hole(const Scene& cloud, const std::vector<const Loop*>& loops, std::size_t coarseness)
    : scene(cloud),
      edges(edgesOf(scene, loops)),
      diameter(loops[0]->diameter * scene.points.scale()),
      support(scene, edges, diameter, coarseness) {
  for (const Loop* loop : loops) rows.push_back(loop->indices);
  measure();
}

void Hole::narrow(const std::vector<bool>& kept) {
  const auto filter = [&](auto& list) {
    std::size_t size = 0;
    for (std::size_t i = 0; i < kept.size(); ++i) {
      if (kept[i]) list[size++] = list[i];
    }
    list.resize(size);
  };
  filter(rows[0]);
  filter(edges[0]);
  filter(support.along[0]);
  measure();
}

void Hole::measure() {
  centre.setZero();
  radius = area = perimeter = 0;
  for (const PointId id : edges[0]) centre += scene.place(id) / edges[0].size();
  for (const PointId id : edges[0]) radius = std::max(radius, (scene.place(id) - centre).norm());
  for (const EdgePoints& edge : edges) {
    Eigen::Vector3d winding = Eigen::Vector3d::Zero();
    for (std::size_t i = 0; i < edge.size(); ++i) {
      const Eigen::Vector3d from = scene.place(edge[i]) - centre;
      const Eigen::Vector3d to = scene.place(edge[(i + 1) % edge.size()]) - centre;
      winding += from.cross(to) / 2;
      perimeter += (to - from).norm();
    }
    const bool is_hole = &edge == edges.data();
    if (is_hole) normal = winding.norm() > 0 ? winding.normalized() : Eigen::Vector3d::UnitZ();
    area += (is_hole ? 1 : -1) * std::abs(winding.dot(normal));
  }
}

Infill layOut(PatchKind kind, const std::vector<NewPoint>& seeds, const Placer& place_point,
              const Hole& hole) {
  const Support& support = hole.support;
  const FrontLimits limits{
      kDeepestInRadii * hole.radius + support.radius,
      kLargestInAreas * (hole.area + hole.perimeter * support.spacing),
      std::max(kLargestPatch, kLargestPatchInClouds * hole.scene.points.size())};
  auto [points, stopped] = advanceFront(seeds, place_point, support.spacing, limits);
  const Fault fault = points.size() >= limits.points ? Fault::too_large
                      : stopped                      ? Fault::diverges
                                                     : faultOf(points, hole);
  return {kind, std::move(points), fault};
}

}  // namespace pcl::lodd::detail::patching
