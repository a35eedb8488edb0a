#include <Eigen/Geometry>

#include "core/statistics.h"
#include "fill/layout/fence.h"
#include "fill/patch.h"
#include "fill/surface/spline.h"
#include "geometry/polygon.h"

namespace pcl::lodd::detail::patching {
namespace {

// Corners that are enough for the lid's contour, and for its height.
constexpr std::size_t kMostCorners = 256;
// The last points before a straight end scatter by a fifth of a facet's reach. An edge that strays
// from its plane by twice that is not flat.
constexpr double kFlatInReaches = 0.4;
// The edge's points lie short of the true end. At random, one in ten is within 0.1 spacings of it.
constexpr double kOutermost = 0.9;
// That quantile of a normal distribution, by which noise alone would push the lid out.
constexpr double kOutermostOfNoise = 1.28;

double scatter(const std::vector<Knot>& knots, const Spline& spline) {
  double squares = 0;
  for (const Knot& knot : knots) squares += square(knot.value - spline.at(knot.position).value);
  return std::sqrt(squares / static_cast<double>(knots.size()));
}

/// 1 if the band's normals point out of the body that the lid closes, and -1 if they point in.
double sideOfNormals(const Opening& opening) {
  double sum = 0;
  for (const std::uint32_t index : opening.band.along[0]) {
    const Facet& facet = opening.band.facets[index];
    sum += facet.normal.dot(facet.position - opening.centre);
  }
  return std::copysign(1, sum);
}

}  // namespace

Patch cap(const Opening& opening) {
  const Band& band = opening.band;
  // The frame's z points away from the band.
  double lean = 0;
  for (const Facet& facet : band.facets)
    lean += (facet.position - opening.centre).dot(opening.normal);
  const Eigen::Vector3d up = lean > 0 ? -opening.normal : opening.normal;
  Eigen::Matrix3d frame;
  frame << planeAxes(up), up.transpose();

  const Edge& edge = opening.edges[0];
  std::vector<Eigen::Vector3f> places;
  std::vector<Knot> knots;
  Polygon contour;
  for (std::size_t i = 0; i < edge.size(); ++i) {
    places.push_back(opening.scene.tree.position(edge[i]));
    if (i % strideFor(edge.size(), kMostCorners) != 0) continue;
    const Eigen::Vector3d p = frame * (opening.scene.place(edge[i]) - opening.centre);
    knots.push_back({{p.x(), p.y(), 0}, p.z()});
    contour.emplace_back(p.head<2>());
  }
  const PointTree edge_tree(Points::ofLocal(asRows(places)));

  Spline lid(knots, {});
  const double unevenness = std::max(scatter(knots, lid), band.noise);
  const bool flat = unevenness <= kFlatInReaches * band.reach;
  if (!flat) lid = Spline(knots, {1, band.reach, band.reach});
  const auto above = [&](double share) {
    return sampledQuantile(knots.size(), knots.size(), share, [&](std::size_t i) {
      return knots[i].value - lid.at(knots[i].position).value;
    });
  };
  const double lift =
      std::sqrt(std::max(0.0, square(above(kOutermost)) - square(kOutermostOfNoise * band.noise)));
  // A flat end may lie as far out as the edge's outermost point.
  const double error = flat ? std::hypot(band.noise, above(1) - above(kOutermost)) : unevenness;

  const double side = sideOfNormals(opening);
  const Settle settle = [&](Spot spot) -> std::optional<Spot> {
    const Eigen::Vector2d place = (frame * (spot.position - opening.centre)).head<2>();
    if (!contains(contour, place)) return std::nullopt;
    const auto [height, slope] = lid.at({place.x(), place.y(), 0});
    spot.position =
        opening.centre + frame.transpose() * Eigen::Vector3d(place.x(), place.y(), height + lift);
    spot.normal =
        side * frame.transpose() * Eigen::Vector3d(-slope.x(), -slope.y(), 1).normalized();
    spot.spacing = band.spacingAt(spot.position);
    spot.depth = std::sqrt(edge_tree.closest(spot.position.cast<float>()).squared_distance);
    if (!clearOfScan(opening.scene, band, spot)) return std::nullopt;
    return spot;
  };
  std::vector<Spot> seeds;
  for (std::size_t i = 0; i < edge.size(); ++i) {
    const Eigen::Vector3d place = opening.scene.place(edge[i]);
    const Eigen::Vector3d ahead = opening.scene.place(edge[(i + 1) % edge.size()]) - place;
    const double spacing = band.spacingAt(place);
    seeds.push_back({place + spacing * opening.normal.cross(ahead).normalized(), up, 0, spacing});
  }
  Patch patch = layOut(PatchKind::cap, seeds, settle, opening);
  if (patch.fault == Fault::none) patch.error = error;
  return patch;
}

}  // namespace pcl::lodd::detail::patching
