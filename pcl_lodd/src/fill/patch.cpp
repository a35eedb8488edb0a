#include "fill/patch.h"

#include <Eigen/Geometry>
#include <map>

#include "core/statistics.h"

namespace pcl::lodd::detail::patching {
namespace {

// One patch may have this many times the cloud's points, or else this many.
constexpr std::size_t kLargestPatchInClouds = 10;
constexpr std::size_t kLargestPatch = 1000000;
// A surface has run off once it is this many of the edge's radii from the edge, or has this many
// times its area. A cone that is 40 degrees wide stays within both, and so does a wedge of 15.
constexpr double kDeepestInRadii = 3;
constexpr double kLargestInAreas = 8;
// Seen along the normal, any surface that spans a loop has the loop's area. A patch with less than
// this share was stopped by the scan, and one with more has two layers.
constexpr double kLeastCover = 0.5;
constexpr double kMostCover = 1.5;

std::vector<Edge> edgesOf(const Scene& scene, const std::vector<const Loop*>& loops) {
  std::vector<Edge> edges;
  for (const Loop* loop : loops) {
    edges.emplace_back();
    for (const int row : loop->indices) {
      edges.back().push_back(scene.tree.closest(scene.points.local(row)).id);
    }
  }
  return edges;
}

Fault faultOf(const std::vector<Spot>& spots, const Opening& opening) {
  std::map<std::size_t, double> of_face;
  for (const Spot& spot : spots) {
    of_face[spot.face] += square(spot.spacing) * spot.normal.dot(opening.normal);
  }
  double covered = 0;
  for (const auto& [face, area] : of_face) covered += std::abs(area);
  // Half a spacing along the edge belongs to the old points.
  const double margin = opening.perimeter * opening.band.spacing / 2;
  if (spots.empty() || covered + margin < kLeastCover * opening.area) return Fault::obstructed;
  return covered - margin > kMostCover * opening.area ? Fault::runs_off : Fault::none;
}

}  // namespace

Opening::Opening(const Scene& cloud, const std::vector<const Loop*>& loops, std::size_t coarseness)
    : scene(cloud),
      edges(edgesOf(scene, loops)),
      diameter(loops[0]->diameter * scene.points.scale()),
      band(scene, edges, diameter, coarseness) {
  for (const Loop* loop : loops) rows.push_back(loop->indices);
  measure();
}

void Opening::narrow(const std::vector<bool>& kept) {
  const auto filter = [&](auto& list) {
    std::size_t size = 0;
    for (std::size_t i = 0; i < kept.size(); ++i) {
      if (kept[i]) list[size++] = list[i];
    }
    list.resize(size);
  };
  filter(rows[0]);
  filter(edges[0]);
  filter(band.along[0]);
  measure();
}

void Opening::measure() {
  centre.setZero();
  radius = area = perimeter = 0;
  for (const PointId id : edges[0]) centre += scene.place(id) / edges[0].size();
  for (const PointId id : edges[0]) radius = std::max(radius, (scene.place(id) - centre).norm());
  for (const Edge& edge : edges) {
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

Patch layOut(PatchKind kind, const std::vector<Spot>& seeds, const Settle& settle,
             const Opening& opening) {
  const Band& band = opening.band;
  const Limits limits{kDeepestInRadii * opening.radius + band.reach,
                      kLargestInAreas * (opening.area + opening.perimeter * band.spacing),
                      std::max(kLargestPatch, kLargestPatchInClouds * opening.scene.points.size())};
  auto [spots, stopped] = advanceFront(seeds, settle, band.spacing, limits);
  const Fault fault = spots.size() >= limits.points ? Fault::too_large
                      : stopped                     ? Fault::runs_off
                                                    : faultOf(spots, opening);
  return {kind, std::move(spots), fault};
}

}  // namespace pcl::lodd::detail::patching
