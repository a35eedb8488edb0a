#include "measure/cause.h"

#include "core/statistics.h"
#include "geometry/polygon.h"

namespace pcl::lodd::detail {
namespace {

// The share of a hole's rays that must end off the surface. Chosen: glass and water return fewer.
constexpr double kMinReturned = 0.2;
// A hole is mixed if each of two causes holds for this share of it. Chosen above the share of mixed
// pixels, which end on either side of a surface.
constexpr double kMixedShare = 0.15;
// So few rays can be mixed pixels, whatever their share. Chosen.
constexpr double kFewRays = 4;
// The vertices that a loop is subsampled to. Its sides then have an error of 1% of its width.
constexpr std::size_t kVertices = 32;

/// Lambert's azimuthal equal-area projection of the directions from the viewpoint, about a hole.
class AzimuthalMap {
 public:
  AzimuthalMap(const Contour& hole, const Eigen::Vector3d& origin) : origin_(origin) {
    Positions corners;
    for (std::size_t i = 0; i < hole.vertices.size();
         i += strideFor(hole.vertices.size(), kVertices)) {
      corners.push_back(hole.vertices[i].position);
      axis += (corners.back() - origin).normalized();
    }
    axis.normalize();
    axes_ = planeAxes(axis);
    for (const Eigen::Vector3d& corner : corners) {
      edge.push_back(project(corner));
      ranges_.push_back((corner - origin).norm());
      radius = std::max(radius, edge.back().norm());
    }
    area = std::abs(signedArea(edge));
  }

  Eigen::Vector2d project(const Eigen::Vector3d& position) const {
    const Eigen::Vector3d ray = (position - origin_).normalized();
    return axes_ * ray * std::sqrt(2 / (1 + ray.dot(axis)));
  }

  /// A point's range over that of a surface across the hole. On a plane the inverse range is linear
  /// in the map, and mean value coordinates (Floater, 2003) reproduce linear functions.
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
    return (position - origin_).norm() * inverse / sum;
  }

  Eigen::Vector3d axis = Eigen::Vector3d::Zero();
  Polygon edge;
  double radius = 0;
  double area = 0;

 private:
  Eigen::Vector3d origin_;
  Eigen::Matrix<double, 2, 3> axes_;
  std::vector<double> ranges_;
};

/// The cause of a hole that is open and hidden in these parts.
Cause causeByParts(double open, double hidden) {
  if (std::min(open, hidden) >= kMixedShare * (open + hidden)) return Cause::mixed;
  return hidden > open ? Cause::shadow : Cause::opening;
}

}  // namespace

Cause causeOf(const Contour& hole, const GapProfile& gap, const Rays& rays) {
  // The near side of a step hides all that no ray reaches.
  if (gap.isDepthStep()) return causeByParts(gap.passed, std::max(1 - gap.passed, gap.stepped));
  const AzimuthalMap map(hole, rays.origin());
  // The map's radius is 2 opposite the hole.
  const double radius = std::min(2 * map.radius, 2.0);
  if (!(radius > 0)) return Cause::no_return;
  double around = 0, nearer = 0, farther = 0;
  for (const Eigen::Vector3d& position : rays.inCone(hole, map.axis, 2 * std::asin(radius / 2))) {
    const Eigen::Vector2d place = map.project(position);
    if (place.squaredNorm() > square(map.radius) || !contains(map.edge, place)) {
      ++around;
      continue;
    }
    const double depth = map.depthOf(position, place);
    nearer += depth < 1 - kOffSurface ? 1 : 0;
    farther += depth > 1 + kOffSurface ? 1 : 0;
  }
  const double aimed = around * map.area / (kPi * square(radius) - map.area);
  if (nearer + farther <= kMinReturned * aimed) return Cause::no_return;
  if (std::min(nearer, farther) > kFewRays) return causeByParts(farther, nearer);
  return nearer > farther ? Cause::shadow : Cause::opening;
}

}  // namespace pcl::lodd::detail
