#include <Eigen/Geometry>

#include "core/statistics.h"
#include "fill/hole.h"
#include "fill/layout/fill_region.h"
#include "fill/surface/rbf.h"
#include "geometry/polygon.h"

namespace pcl::lodd::detail::patching {
namespace {

// The edge is subsampled to this many vertices. Chosen.
constexpr std::size_t kMaxVertices = 256;
// The last points before a straight end scatter by a fifth of a surfel's radius. An edge that
// strays from its plane by twice that is not flat.
constexpr double kFlatInRadii = 0.4;
// The edge's points lie short of the true end, which is taken at this quantile of their heights. In
// a random sampling, one in ten is within 0.1 spacings of it.
constexpr double kOutermost = 0.9;
// That quantile of the normal distribution, by which noise alone would push the cap out.
constexpr double kOutermostOfNoise = 1.28;

double scatter(const std::vector<Constraint>& constraints, const Rbf& rbf) {
  double squares = 0;
  for (const Constraint& constraint : constraints)
    squares += square(constraint.value - rbf.at(constraint.position).value);
  return std::sqrt(squares / static_cast<double>(constraints.size()));
}

/// 1 if the support's normals point out of the body that the cap closes, and -1 if they point in.
double sideOfNormals(const Hole& hole) {
  double sum = 0;
  for (const std::uint32_t index : hole.support.along[0]) {
    const Surfel& surfel = hole.support.surfels[index];
    sum += surfel.normal.dot(surfel.position - hole.centre);
  }
  return std::copysign(1, sum);
}

}  // namespace

Infill cap(const Hole& hole) {
  const Support& support = hole.support;
  // The frame's z points away from the support.
  double lean = 0;
  for (const Surfel& surfel : support.surfels)
    lean += (surfel.position - hole.centre).dot(hole.normal);
  const Eigen::Vector3d up = lean > 0 ? -hole.normal : hole.normal;
  Eigen::Matrix3d frame;
  frame << planeAxes(up), up.transpose();

  const EdgePoints& edge = hole.edges[0];
  std::vector<Eigen::Vector3f> places;
  std::vector<Constraint> constraints;
  Polygon contour;
  for (std::size_t i = 0; i < edge.size(); ++i) {
    places.push_back(hole.scene.tree.position(edge[i]));
    if (i % strideFor(edge.size(), kMaxVertices) != 0) continue;
    const Eigen::Vector3d p = frame * (hole.scene.place(edge[i]) - hole.centre);
    constraints.push_back({{p.x(), p.y(), 0}, p.z()});
    contour.emplace_back(p.head<2>());
  }
  const PointTree edge_tree(Points::ofLocal(asRows(places)));

  Rbf cap_surface(constraints, {});
  const double unevenness = std::max(scatter(constraints, cap_surface), support.noise);
  const bool flat = unevenness <= kFlatInRadii * support.radius;
  if (!flat) cap_surface = Rbf(constraints, {1, support.radius, support.radius});
  const auto above = [&](double share) {
    return sampledQuantile(constraints.size(), constraints.size(), share, [&](std::size_t i) {
      return constraints[i].value - cap_surface.at(constraints[i].position).value;
    });
  };
  const double lift = std::sqrt(
      std::max(0.0, square(above(kOutermost)) - square(kOutermostOfNoise * support.noise)));
  // A flat end may lie as far out as the edge's outermost point.
  const double error = flat ? std::hypot(support.noise, above(1) - above(kOutermost)) : unevenness;

  const double side = sideOfNormals(hole);
  const Placer place_point = [&](NewPoint point) -> std::optional<NewPoint> {
    const Eigen::Vector2d place = (frame * (point.position - hole.centre)).head<2>();
    if (!contains(contour, place)) return std::nullopt;
    const auto [height, slope] = cap_surface.at({place.x(), place.y(), 0});
    point.position =
        hole.centre + frame.transpose() * Eigen::Vector3d(place.x(), place.y(), height + lift);
    point.normal =
        side * frame.transpose() * Eigen::Vector3d(-slope.x(), -slope.y(), 1).normalized();
    point.spacing = support.spacingAt(point.position);
    point.depth = std::sqrt(edge_tree.closest(point.position.cast<float>()).squared_distance);
    if (!clearOfScan(hole.scene, support, point)) return std::nullopt;
    return point;
  };
  std::vector<NewPoint> seeds;
  for (std::size_t i = 0; i < edge.size(); ++i) {
    const Eigen::Vector3d place = hole.scene.place(edge[i]);
    const Eigen::Vector3d ahead = hole.scene.place(edge[(i + 1) % edge.size()]) - place;
    const double spacing = support.spacingAt(place);
    seeds.push_back({place + spacing * hole.normal.cross(ahead).normalized(), up, 0, spacing});
  }
  Infill infill = layOut(PatchKind::cap, seeds, place_point, hole);
  if (infill.fault == Fault::none) infill.error = error;
  return infill;
}

}  // namespace pcl::lodd::detail::patching
