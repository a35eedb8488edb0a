#include "boundary/emptiness.h"

#include <Eigen/Geometry>

#include "core/statistics.h"
#include "geometry/interior.h"
#include "geometry/plane.h"
#include "screen/local_geometry.h"

namespace pcl::lodd::detail {
namespace {

// The radius, in spacings, of the widest triangle that stands in a grid.
constexpr float kOrdinaryGap = 1.35F;
// Chosen: the places that are tried along each side of the hole's box, at most.
constexpr int kMostSteps = 128;

float spacingAlong(const std::vector<Eigen::Vector3f>& path, const PointTree& tree) {
  constexpr std::size_t kPlaces = 12;
  thread_local std::vector<Neighbour> near;
  const float squared_knn_radius = sampledQuantile(path.size(), kPlaces, 0.5, [&](std::size_t i) {
    tree.nearest(path[i], kScreenK + 1, near);
    return near.back().squared_distance;
  });
  return std::sqrt(squared_knn_radius * static_cast<float>(kPi) / kScreenK);
}

}  // namespace

bool isFullOfPoints(const Contour& hole, const Points& points, const PointTree& tree) {
  const Eigen::Vector3f origin = points.toLocal(hole.loop.center);
  std::vector<Eigen::Vector3f> path;
  Moments moments;
  for (const Vertex& vertex : hole.vertices)
    moments.add(path.emplace_back(points.toLocal(vertex.position)) - origin);
  const Plane plane = moments.plane();
  const auto in_plane = [&](const Eigen::Vector3f& p) -> Eigen::Vector3f {
    return plane.axes.transpose() * (p - origin - plane.centre);
  };
  Polygon polygon;
  Eigen::AlignedBox2d box;
  float depth = 0;
  for (const Eigen::Vector3f& p : path) {
    box.extend(polygon.emplace_back(in_plane(p).tail<2>().cast<double>()));
    depth = std::max(depth, std::abs(in_plane(p)[0]));
  }
  const float spacing = spacingAlong(path, tree), radius = kOrdinaryGap * spacing;
  // A bent loop has no one direction to look along.
  if (plane.roughness() > Plane::kFlat && depth > 2 * spacing) return false;
  depth += spacing;

  const Interior interior(polygon);
  const auto is_gap = [&](const Eigen::Vector2d& place) {
    if (!interior.contains(place)) return false;
    const Eigen::Vector3f centre =
        origin + plane.centre + plane.axes.rightCols<2>() * place.cast<float>();
    return tree.visitLeaves(
        Box::at(centre), square(radius) + square(depth), [&](const PointTree::Leaf& leaf) {
          for (PointId id = leaf.begin; id < leaf.end; ++id) {
            const Eigen::Vector3f p = in_plane(tree.position(id));
            if (std::abs(p[0]) <= depth && (p.tail<2>() - place.cast<float>()).norm() < radius)
              return false;
          }
          return true;
        });
  };
  if (is_gap(Eigen::Vector2d::Zero())) return false;
  const Eigen::Array2i steps = (4 * box.sizes().array() / spacing).min(kMostSteps).cast<int>() + 1;
  for (int i = 0; i < steps.prod(); ++i) {
    const Eigen::Array2i cell(i % steps.x(), i / steps.x());
    if (is_gap(box.min().array() +
               box.sizes().array() * (cell.cast<double>() + 0.5) / steps.cast<double>()))
      return false;
  }
  // A long, thin hole may pass between the places that were tried.
  return (steps <= kMostSteps).all() ||
         hole.loop.diameter * points.scale() > 2 * box.sizes().maxCoeff() / kMostSteps + 2 * radius;
}

}  // namespace pcl::lodd::detail
