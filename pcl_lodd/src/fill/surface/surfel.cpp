#include "fill/surface/surfel.h"

#include "core/statistics.h"
#include "geometry/jet.h"
#include "geometry/plane.h"

namespace pcl::lodd::detail::patching {
namespace {

// Twice what a plane needs, so that its residuals still show the noise.
constexpr std::size_t kMinGroundPoints = 6;

/// Drops the upper points, such as those of plants, until the rest lie on a plane.
Jet<1> keepGround(std::vector<Eigen::Vector3d>& points) {
  for (;;) {
    Jet<1> plane(points);
    if (plane.noise <= kRoughestGround || points.size() <= kMinGroundPoints) return plane;
    const auto kept = std::max(kMinGroundPoints, points.size() * 3 / 4);
    std::stable_sort(points.begin(), points.end(), [&](const auto& a, const auto& b) {
      return plane.residual(a) < plane.residual(b);
    });
    points.resize(kept);
  }
}

}  // namespace

Eigen::Vector3d Scene::position(PointId id) const {
  Eigen::Vector3d p = place(id);
  if (terrain == nullptr) return p;
  p.z() = std::numeric_limits<double>::infinity();
  tree.forEachRow(id, [&](std::uint32_t row) {
    p.z() = std::min(p.z(), terrain->world(row).z() * points.scale());
  });
  return p;
}

Surfel::Surfel(const Scene& scene, const std::vector<Neighbour>& near)
    : position(scene.position(near[0].id)), radius(std::sqrt(near.back().squared_distance)) {
  Moments moments;
  std::vector<Eigen::Vector3d> offsets;
  offsets.reserve(near.size());
  for (const Neighbour& n : near) {
    moments.add(((scene.place(n.id) - scene.place(near[0].id)) / radius).cast<float>());
    offsets.emplace_back((scene.position(n.id) - position) / radius);
  }
  const Plane plane = moments.plane();
  outward = -radius * plane.centre.cast<double>();
  roundness = plane.roundness();
  if (scene.terrain != nullptr) {
    normal = Eigen::Vector3d::UnitZ();
    noise = radius * keepGround(offsets).noise;
    uncertainty = noise / std::sqrt(offsets.size());
    for (const Eigen::Vector3d& p : offsets) position += radius / offsets.size() * p;
    return;
  }
  const Eigen::Matrix3d frame = plane.axes.rowwise().reverse().transpose().cast<double>();
  for (Eigen::Vector3d& p : offsets) p = frame * p;
  const Jet<2> jet(offsets);
  normal = frame.row(2);
  position += radius * jet.coefficients[0] * normal;
  noise = radius * jet.noise;
  uncertainty = radius * jet.uncertainty;
}

}  // namespace pcl::lodd::detail::patching
