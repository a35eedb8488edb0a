#include "viewer/first_view.h"

#include <Eigen/Geometry>
#include <optional>

#include "core/statistics.h"
#include "geometry/plane.h"

namespace pcl::lodd::app {
namespace {

// Lengths are in the scene's frame, where the cloud is the unit ball.
constexpr std::size_t kSampleSize = 20000;
const Eigen::Vector3d kX = Eigen::Vector3d::UnitX();
const Eigen::Vector3d kY = Eigen::Vector3d::UnitY();
const Eigen::Vector3d kZ = Eigen::Vector3d::UnitZ();
// The cosine from which a direction counts as the vertical.
constexpr double kVertical = 0.9;

Viewing upright(const Eigen::Vector3d& back, const Eigen::Vector3d& up) {
  constexpr double kParallel = 0.05;
  const Eigen::Vector3d across = up - up.dot(back) * back;
  return {back, across.norm() > kParallel ? across.normalized() : back.unitOrthogonal()};
}

/// From the sensor, if the points lie along z in a cone as narrow as a camera's.
std::optional<Viewing> fromCamera(const Appearance& look, const Eigen::Vector3d& eye) {
  constexpr double kFarthestCamera = 12;
  constexpr double kCone = 0.6;  // The cosine of 53 degrees.
  constexpr double kAlongZ = 0.8;
  constexpr double kEdgeOn = 0.25;  // The sine of 14 degrees.
  if (!eye.allFinite() || eye.norm() > kFarthestCamera) return std::nullopt;
  const Eigen::Vector3d axis = -eye.normalized();
  const auto over_rays = [&](double share, const auto& of) {
    return detail::sampledQuantile(look.positions.size(), kSampleSize, share, [&](std::size_t i) {
      return of((look.positions[i].cast<double>() - eye).normalized(), i);
    });
  };
  const auto to_axis = [&](const Eigen::Vector3d& ray, std::size_t) { return ray.dot(axis); };
  const auto to_normal = [&](const Eigen::Vector3d& ray, std::size_t i) {
    return std::abs(ray.dot(look.normals[i].cast<double>()));
  };
  if (std::abs(axis.z()) < kAlongZ || over_rays(0.02, to_axis) < kCone) return std::nullopt;
  // A file with no viewpoint has one at the origin, from where a wall may be seen edge on.
  if (over_rays(0.5, to_normal) < kEdgeOn) return std::nullopt;
  // A camera that looks along +z has y down; one that looks along -z has y up.
  return upright(-axis, axis.z() > 0 ? -kY : kY);
}

/// Nearly square on, and tipped a little so that relief shows.
Viewing facingPlane(const detail::Plane& plane, Eigen::Vector3d normal) {
  constexpr float kOblong = 0.7F;
  constexpr double kTip = 0.35;

  if (normal.dot(kZ + 0.01 * kY) < 0) normal = -normal;
  Eigen::Vector3d up = std::abs(normal.z()) > M_SQRT1_2 ? kY : kZ;
  // A long side runs across the screen.
  if (plane.roundness() < kOblong) up = normal.cross(plane.axes.col(2).cast<double>());
  if (up.dot(kY + kZ - 0.1 * kX) < 0) up = -up;
  // Ground and floors are seen from above, square to the axes.
  if (normal.z() > kVertical) {
    normal = kZ;
    up = std::abs(up.x()) > 0.8 ? -kX : kY;
  }
  const Viewing square_on = upright(normal, up);
  return upright((normal - kTip * square_on.up).normalized(), square_on.up);
}

/// From the side that most of the holes' area opens to.
Viewing facingHoles(const Appearance& look, const Eigen::Vector3d& middle,
                    const std::vector<Loop>& loops) {
  constexpr double kOffCentre = 0.3;
  Eigen::Vector3d back = 1e-12 * Eigen::Vector3d(0.5, -0.7, 0.5);  // Where there is no hole.
  Eigen::Vector3d up = kZ;
  double widest_rim = 0;
  for (const Loop& loop : loops) {
    const Eigen::Vector3d place = look.toScene(loop.center) - middle;
    if (loop.kind == LoopKind::hole) {
      back += loop.normal *
              std::copysign(loop.area / detail::square(look.radius), loop.normal.dot(place));
    } else if (loop.diameter > widest_rim && place.norm() > kOffCentre) {
      // An object that is not upright already stands on its opening, as a bust does on its neck.
      widest_rim = loop.diameter;
      up = std::abs(place.normalized().z()) > kVertical ? kZ : Eigen::Vector3d(-place.normalized());
    }
  }
  return upright(back.normalized(), up);
}

}  // namespace

Viewing firstView(const Appearance& look, const Matrix<double>& points, const Sensor& sensor,
                  const std::vector<Loop>& loops) {
  constexpr float kFarthestInlier = 1.5F;
  constexpr float kFlat = 0.6F;
  if (points.cols() < 3 || look.positions.empty()) return {kZ, kY};
  if (const auto viewing = fromCamera(look, look.toScene(sensor.viewpoint))) return *viewing;
  detail::Moments moments;
  const std::size_t size = look.positions.size();
  for (std::size_t i = 0; i < size; i += detail::strideFor(size, kSampleSize)) {
    if (look.positions[i].norm() < kFarthestInlier) moments.add(look.positions[i]);
  }
  const detail::Plane plane = moments.plane();
  if (plane.roughness() < kFlat) return facingPlane(plane, plane.normal().cast<double>());
  // A room is not flat, but most of its points lie on the floor and the ceiling.
  const auto level = [&](std::size_t i) { return std::abs(look.normals[i].z()); };
  if (detail::sampledQuantile(size, kSampleSize, 0.5, level) > kVertical)
    return facingPlane(plane, kZ);
  return facingHoles(look, plane.centre.cast<double>(), loops);
}

}  // namespace pcl::lodd::app
