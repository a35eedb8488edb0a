#include "measure/cause.h"

#include "core/statistics.h"
#include "geometry/polygon.h"
#include "measure/nearby/main_plane.h"

namespace pcl::lodd::detail {
namespace {

// The share of a hole's rays that must end off the surface. Glass and water return fewer.
constexpr double kLeastReturned = 0.2;
// A ray ends off the surface if its range differs from the edge's by this share. It is half of the
// least jump that the sensor view takes for an edge.
constexpr double kOffSurface = 0.015;
// A loop whose area the sensor sees less than this share of runs along a jump in range.
constexpr double kEdgeOn = 0.3;
// Vertices that stand for a loop. Its sides then have an error of 1% of its width.
constexpr std::size_t kVertices = 32;

/// Directions from the eye, in Lambert's map of equal areas about the middle of a hole.
class Sky {
 public:
  Sky(const Contour& hole, const Eigen::Vector3d& eye) : eye_(eye) {
    Positions corners;
    for (std::size_t i = 0; i < hole.vertices.size();
         i += strideFor(hole.vertices.size(), kVertices)) {
      corners.push_back(hole.vertices[i].position);
      axis += (corners.back() - eye).normalized();
    }
    axis.normalize();
    axes_ = planeAxes(axis);
    for (const Eigen::Vector3d& corner : corners) {
      edge.push_back(placeOf(corner));
      ranges_.push_back((corner - eye).norm());
      radius = std::max(radius, edge.back().norm());
    }
    for (std::size_t i = 0, before = edge.size() - 1; i < edge.size(); before = i++) {
      area += (edge[before].x() * edge[i].y() - edge[before].y() * edge[i].x()) / 2;
    }
    area = std::abs(area);
  }

  Eigen::Vector2d placeOf(const Eigen::Vector3d& position) const {
    const Eigen::Vector3d ray = (position - eye_).normalized();
    return axes_ * ray * std::sqrt(2 / (1 + ray.dot(axis)));
  }

  /// A point's range over the range that a surface across the hole has there. On a plane the
  /// inverse range is linear in the place, and mean value coordinates (Floater, 2003) keep that.
  double depthOf(const Eigen::Vector3d& position, const Eigen::Vector2d& place) const {
    double inverse = 0, sum = 0;
    Eigen::Vector2d a = edge.back() - place;
    double to_a = a.norm();
    for (std::size_t i = 0, before = edge.size() - 1; i < edge.size(); before = i++) {
      const Eigen::Vector2d b = edge[i] - place;
      const double to_b = b.norm();
      const double half_tangent = (a.x() * b.y() - a.y() * b.x()) / (to_a * to_b + a.dot(b));
      inverse += half_tangent * (1 / (to_a * ranges_[before]) + 1 / (to_b * ranges_[i]));
      sum += half_tangent * (1 / to_a + 1 / to_b);
      a = b;
      to_a = to_b;
    }
    return (position - eye_).norm() * inverse / sum;
  }

  Eigen::Vector3d axis = Eigen::Vector3d::Zero();
  Polygon edge;
  double radius = 0;
  double area = 0;

 private:
  Eigen::Vector3d eye_;
  Eigen::Matrix<double, 2, 3> axes_;
  std::vector<double> ranges_;
};

/// Behind a box and in a pit, the surface goes on from both sides of a jump in range, and no ray
/// lies between them. The side that leaves the plane of the surroundings tells which it is.
Cause causeOfJump(const Contour& hole, const Positions& around, const Eigen::Vector3d& eye) {
  const double range = (hole.loop.center - eye).norm();
  const std::optional<MainPlane> plane = mainPlane(around, 1e-3 * range);
  if (!plane) return Cause::no_return;
  double nearer = 0, farther = 0;
  for (const Vertex& vertex : hole.vertices) {
    if (plane->holds(vertex.position)) continue;
    ++(plane->height(vertex.position) * plane->height(eye) > 0 ? nearer : farther);
  }
  if (nearer + farther < kLeastReturned * static_cast<double>(hole.vertices.size())) {
    return Cause::no_return;
  }
  return nearer > farther ? Cause::shadow : Cause::opening;
}

}  // namespace

Cause causeOf(const Contour& hole, const Rays& rays) {
  const Eigen::Vector3d& eye = rays.eye();
  const Sky sky(hole, eye);
  // The map's radius is 2 opposite the hole.
  const double radius = std::min(2 * sky.radius, 2.0);
  if (!(radius > 0)) return Cause::no_return;
  Positions around;
  double nearer = 0, farther = 0;
  for (const Eigen::Vector3d& position : rays.inCone(hole, sky.axis, 2 * std::asin(radius / 2))) {
    const Eigen::Vector2d place = sky.placeOf(position);
    if (place.squaredNorm() > square(sky.radius) || !contains(sky.edge, place)) {
      around.push_back(position);
      continue;
    }
    const double depth = sky.depthOf(position, place);
    nearer += depth < 1 - kOffSurface ? 1 : 0;
    farther += depth > 1 + kOffSurface ? 1 : 0;
  }
  const Loop& loop = hole.loop;
  const bool edge_on = sky.area * (loop.center - eye).squaredNorm() < kEdgeOn * loop.area;
  if (edge_on) {
    const Cause cause = causeOfJump(hole, around, eye);
    if (cause != Cause::no_return) return cause;
  }
  const double aimed =
      static_cast<double>(around.size()) * sky.area / (kPi * square(radius) - sky.area);
  if (nearer + farther <= kLeastReturned * aimed) return Cause::no_return;
  return nearer > farther ? Cause::shadow : Cause::opening;
}

}  // namespace pcl::lodd::detail
