#include "picture/hole_view.h"

#include <Eigen/Geometry>

namespace pcl::lodd::picture {
namespace {

using Eigen::Vector3d;

// The window shows this many times a hole's radius, so that its surroundings say where it is.
constexpr double kContext = 1.8;
// The cut is a little wider than the hole, and clears its edge by a share of its radius.
constexpr double kCutWidth = 1.3;
constexpr double kClearance = 0.3;
constexpr int kClearingSteps = 4;

/// The side that was scanned, or else the one on which fewer points stand before the hole.
Vector3d openSide(const Trace& hole, double radius, const FirstView& first) {
  if (first.view == View::top) return Vector3d::UnitZ();
  const Vector3d centre = hole.centre.cast<double>(), normal = hole.normal.cast<double>();
  if (first.seen_from) return normal * std::copysign(1, normal.dot(*first.seen_from - centre));
  // Half a point settles a tie for the side that the first view is on.
  double behind = std::copysign(0.5, normal.dot(first.shot.pose.back));
  for (const Splat& splat : first.sample) {
    const Vector3d offset = splat.position.cast<double>() - centre;
    const double height = normal.dot(offset);
    // Within 45 degrees of the normal, and clear of the surface's own noise.
    if (std::abs(height) > radius && 2 * height * height > offset.squaredNorm()) {
      behind -= std::copysign(1, height);
    }
  }
  return normal * std::copysign(1, behind);
}

/// Flattens the cut to a long hole's width. A ridge that was cut beside a slit would look like a
/// second hole.
Vector3d squeezeFor(const Trace& hole, const Vector3d& side, double radius) {
  // The line stays within this many radii, which is half way to the edge of the cut.
  constexpr double kInner = (1 + kCutWidth) / 2;
  // A flatter cut would show nothing beside a slit that lies behind a wall.
  constexpr double kFlattest = 4;
  const auto nearer = [&](const Eigen::Vector3f& a, const Eigen::Vector3f& b) {
    return (a - hole.centre).squaredNorm() < (b - hole.centre).squaredNorm();
  };
  const Eigen::Vector3f end = *std::max_element(hole.line.begin(), hole.line.end(), nearer);
  const Vector3d across = side.cross((end - hole.centre).cast<double>()).normalized();
  double factor = kFlattest;
  for (const Eigen::Vector3f& point : hole.line) {
    const Vector3d offset = (point - hole.centre).cast<double>() / radius;
    const double along = offset.dot(across.cross(side)), aside = std::abs(offset.dot(across));
    if (aside > 0) factor = std::min(factor, std::sqrt(kInner * kInner - along * along) / aside);
  }
  return std::sqrt(factor - 1) * across;
}

}  // namespace

Shot holeView(const Trace& hole, const FirstView& first) {
  const Vector3d centre = hole.centre.cast<double>();
  double radius = std::numeric_limits<float>::epsilon();
  for (const Eigen::Vector3f& point : hole.line) {
    radius = std::max<double>(radius, (point - hole.centre).norm());
  }
  const Vector3d side = openSide(hole, radius, first);
  Shot shot{upright(side, first.zenith, first.shot.pose.back), {}};
  shot.pose.focus = centre;
  shot.pose.distance = kContext * radius / kUsualSpread;

  const Eigen::Matrix3d axes = shot.pose.axes();
  double top = 0;
  // A long hole fills the window along its length, and a slit still shows what lies beside it.
  shot.pose.spread.setConstant(kUsualSpread / 2);
  for (const Eigen::Vector3f& point : hole.line) {
    const Vector3d offset = point.cast<double>() - centre;
    const Eigen::Vector2d aside = (axes.transpose() * offset).head<2>().cwiseAbs();
    shot.pose.spread = shot.pose.spread.cwiseMax(kUsualSpread * aside / radius);
    top = std::max(top, side.dot(offset));
  }
  // From above nothing covers a hole, and a cut through the trees would look like another.
  shot.cut = {centre + (top + kClearance * radius) * side,
              side,
              kCutWidth * radius,
              kClearance * radius,
              first.view == View::top ? 0 : kClearingSteps,
              first.shot.cut.inside,
              squeezeFor(hole, side, radius),
              -1 - static_cast<int>(top / (kClearance * radius))};
  return shot;
}

}  // namespace pcl::lodd::picture
