#include "measure/nearby/projection.h"

#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

// The sample that the plane is fitted to. Its height is then known to a sixteenth of the noise.
constexpr std::size_t kPlaneSample = 256;
// A reveal, a bore or a tube stands on the loop. Points beyond this share of the band's radius, as
// seen along the normal, belong to none of those. Chosen.
constexpr double kClear = 0.3;
// The share that must lie there. Chosen: a orthographic surface has 70%, and a tube only its noise.
constexpr double kMinClear = 0.15;
// In steps. Chosen to hold an exact surface with a slight curve or with rounded coordinates.
constexpr double kMinTolerance = 0.2;
// In steps, and chosen. A thinner slab holds less than one row of a wall's points.
constexpr double kThickSlab = 0.4;
// Chosen guards against rays along the plane. This one is in steps from the loop's centre.
constexpr double kFarthestMiss = 1e6;
// This one limits the move of a point of the loop or the surface, in band radii.
constexpr double kFarthestShift = 4;

/// A sample of the points that are clear of the loop, on the side where the surface lies.
Positions clearOfLoop(const Contour& contour, const Band& band, const Positions& near,
                      double side) {
  const Eigen::Vector3d& normal = contour.loop.normal;
  const std::vector<Vertex>& stations = band.stations;
  const std::size_t count = stations.size();
  Positions clear;
  double sampled = 0;
  for (std::size_t i = 0; i < near.size(); i += strideFor(near.size(), kPlaneSample)) {
    std::size_t at = 0;
    double least = std::numeric_limits<double>::infinity();
    for (std::size_t station = 0; station < count; ++station) {
      const double apart = (near[i] - stations[station].position).squaredNorm();
      at = apart < least ? station : at;
      least = std::min(least, apart);
    }
    // A ray that is aimed at the band may end far from it.
    if (least > square(band.radius)) continue;
    ++sampled;
    const Eigen::Vector3d outward =
        (stations[(at + 1) % count].position - stations[(at + count - 1) % count].position)
            .cross(normal);
    if (side * outward.dot(near[i] - stations[at].position) >
        kClear * band.radius * outward.norm()) {
      clear.push_back(near[i]);
    }
  }
  if (static_cast<double>(clear.size()) < kMinClear * sampled) clear.clear();
  return clear;
}

/// From a point along its ray to the surface. It is not finite for a ray along the plane.
Eigen::Vector3d shiftOnto(const Slab& plane, const Eigen::Vector3d& position,
                          const Eigen::Vector3d& ray_origin) {
  const Eigen::Vector3d ray = (position - ray_origin) / plane.normal.dot(position - ray_origin);
  const double height = plane.normal.dot(position - plane.centre);
  return (plane.rise(position - height * ray) - height) * ray;
}

/// A reveal takes a whole run of vertices off the plane, and mixed pixels only one or two.
bool isOnReveal(const Contour& contour, std::size_t vertex, const Slab& plane) {
  constexpr std::size_t kRun = 4;
  const std::size_t count = contour.vertices.size();
  const auto run = [&](std::size_t way) {
    std::size_t length = 0;
    while (length < kRun &&
           !plane.holds(contour.vertices[(vertex + length * way) % count].position))
      ++length;
    return length;
  };
  return run(1) + run(count - 1) > kRun;
}

/// 1 if the loop runs along a wall that rises from the plane, -1 if that falls from it, and
/// otherwise 0.
double wallSide(const Contour& contour, const Slab& plane) {
  // Noise puts a twelfth of the vertices in the slab's outer half or beyond, as many on each side.
  constexpr double kFewest = 0.25;
  double balance = 0;
  for (const Vertex& vertex : contour.vertices) {
    const double height = plane.height(vertex.position);
    if (std::abs(height) > plane.tolerance / 2) balance += std::copysign(1.0, height);
  }
  return std::abs(balance) > kFewest * static_cast<double>(contour.vertices.size())
             ? std::copysign(1.0, balance)
             : 0;
}

}  // namespace

std::optional<Slab> slabAround(const Contour& contour, const Band& band, const Positions& near,
                               double side) {
  const Positions clear = clearOfLoop(contour, band, near, side);
  const double least = kMinTolerance * band.step;
  const std::optional<Slab> plane = fitSlab(clear, least);
  return plane ? curveToFollow(*plane, clear, contour.loop.center, least) : plane;
}

Projection::Projection(const Contour& contour, const Band& band)
    : side(contour.loop.kind == LoopKind::hole ? 1 : -1),
      band_radius(band.radius / band.step),
      unit_(band.step) {
  const Eigen::Vector3d& normal = contour.loop.normal;
  setPlane(contour.loop.center,
           band.from_above ? Eigen::Vector3d(0, 0, normal.z() < 0 ? -1 : 1) : normal);
  for (const Vertex& vertex : contour.vertices) {
    loop.push_back(orthographic(vertex.position));
    warp += square(normal_.dot(vertex.position - origin_) / unit_);
  }
  warp = std::sqrt(warp / static_cast<double>(loop.size()));
}

void Projection::setPlane(const Eigen::Vector3d& origin, const Eigen::Vector3d& normal) {
  origin_ = origin;
  normal_ = normal;
  to_steps_ = planeAxes(normal) / unit_;
}

void Projection::addFromAbove(const Positions& near) {
  surface.reserve(near.size());
  for (const Eigen::Vector3d& position : near) surface.push_back(orthographic(position));
}

Eigen::Vector2d Projection::project(const Eigen::Vector3d& position, const Slab& plane,
                                    const Eigen::Vector3d* ray_origin) const {
  if (ray_origin == nullptr) return orthographic(position);
  const Eigen::Vector3d moved = shiftOnto(plane, position, *ray_origin);
  return orthographic(moved.squaredNorm() < square(kFarthestShift * band_radius * unit_)
                          ? position + moved
                          : position);
}

void Projection::moveInto(const Contour& contour, const Slab& plane,
                          const Eigen::Vector3d* ray_origin) {
  // On a bent surface, the primitive lies at the mean height of its edge.
  double rise = 0;
  for (const Vertex& vertex : contour.vertices) rise += plane.rise(vertex.position);
  rise /= static_cast<double>(loop.size());
  setPlane(origin_ + (rise - plane.normal.dot(origin_ - plane.centre)) * plane.normal,
           plane.normal.dot(normal_) < 0 ? -plane.normal : plane.normal);

  for (std::size_t i = 0; i < loop.size(); ++i) {
    const Eigen::Vector3d& position = contour.vertices[i].position;
    loop[i] = isOnReveal(contour, i, plane) ? orthographic(position)
                                            : project(position, plane, ray_origin);
  }
}

void Projection::addSurface(const Contour& contour, const Slab& plane, const Positions& near,
                            const Eigen::Vector3d* ray_origin) {
  // In a thick slab, the foot of a wall would crowd the edge and pull it into the hole. The half of
  // the slab that is away from the wall has next to none of it. Where a ridge raises the loop and
  // no wall does, that half ends short of the loop.
  const bool thick = ray_origin == nullptr && plane.tolerance > kThickSlab * unit_;
  if (const double toward_wall = thick ? wallSide(contour, plane) : 0; toward_wall != 0) {
    for (const Eigen::Vector3d& position : near) {
      const double depth = -toward_wall * plane.height(position);
      if (depth >= 0 && depth <= plane.tolerance) surface.push_back(orthographic(position));
    }
    if (surfaceReachesLoop()) return;
    surface.clear();
  }
  surface.reserve(near.size());
  for (const Eigen::Vector3d& position : near) {
    const double height = plane.height(position);
    if (std::abs(height) <= plane.tolerance) {
      surface.push_back(project(position, plane, ray_origin));
    } else if (ray_origin != nullptr) {
      const Eigen::Vector3d met = position + shiftOnto(plane, position, *ray_origin);
      if (!((met - *ray_origin).dot(position - *ray_origin) > 0 &&
            orthographic(met).norm() < kFarthestMiss))
        continue;
      misses.push_back(orthographic(met));
      ends.emplace_back() << orthographic(position), height / unit_;
    }
  }
  // The plane then has an edge of its own, as at a countersink, and the loop is all that is known.
  if (!surfaceReachesLoop()) surface.clear();
}

bool Projection::surfaceReachesLoop() const {
  // All are chosen. At half of a random sampling's density, one vertex in 30 has no point so near.
  constexpr double kNear = 1.5;
  constexpr double kMinShare = 0.8;
  constexpr std::size_t kSample = 20;
  double tried = 0, reached = 0;
  for (std::size_t i = 0; i < loop.size(); i += strideFor(loop.size(), kSample), ++tried) {
    const auto is_near = [&](const Eigen::Vector2d& point) {
      return (point - loop[i]).squaredNorm() < square(kNear);
    };
    reached += std::any_of(surface.begin(), surface.end(), is_near) ? 1 : 0;
  }
  return reached >= kMinShare * tried;
}

void Projection::addWall(const Contour& contour, const Eigen::Vector3d& axis,
                         const Positions& near) {
  setPlane(origin_, axis.dot(normal_) < 0 ? -axis : axis);
  for (std::size_t i = 0; i < loop.size(); ++i)
    loop[i] = orthographic(contour.vertices[i].position);
  for (std::size_t i = 0; i < near.size(); i += strideFor(near.size(), kPlaneSample)) {
    wall.push_back(orthographic(near[i]));
  }
}

Shape Projection::shapeOf(const Primitive& primitive, double uncertainty) const {
  const Eigen::Matrix<double, 2, 3> axes = planeAxes(normal_);
  Shape shape{primitive.type,
              origin_ + unit_ * axes.transpose() * primitive.centre,
              axes.transpose() * primitive.axis,
              normal_,
              unit_ * std::max(primitive.length, primitive.width),
              unit_ * std::min(primitive.length, primitive.width),
              unit_ * uncertainty};
  if (primitive.length < primitive.width) shape.axis = normal_.cross(shape.axis);
  Eigen::Index largest = 0;
  shape.axis.cwiseAbs().maxCoeff(&largest);
  if (shape.axis[largest] < 0) shape.axis = Eigen::Vector3d::Zero() - shape.axis;
  return shape;
}

}  // namespace pcl::lodd::detail
