#include "picture/first_view.h"

#include <Eigen/Geometry>

#include "core/statistics.h"
#include "geometry/plane.h"

namespace pcl::lodd::picture {
namespace {

using Eigen::Vector3d;
using Sample = std::vector<Splat>;

const Vector3d kX = Vector3d::UnitX();
const Vector3d kY = Vector3d::UnitY();
const Vector3d kZ = Vector3d::UnitZ();
// A picture may leave out this share of the points at each side, as strays.
constexpr double kStrays = 0.002;
// A cloud's range, or its cone, is measured without this share, which clutter can reach.
constexpr double kClutter = 0.02;
// The cosine from which a direction counts as the vertical.
constexpr double kVertical = 0.9;
// The picture fills this share of the window, which leaves room for labels.
constexpr double kFill = 0.88;
// A cut without a radius.
constexpr double kEverywhere = 1e9;
// A key takes a cut through the whole scene in this many steps.
constexpr int kCutSteps = 12;

template <typename ValueOf>
double quantileOf(const Sample& sample, double share, const ValueOf& value_of) {
  return detail::sampledQuantile(sample.size(), sample.size(), share, [&](std::size_t i) -> double {
    return value_of(sample[i].position.cast<double>());
  });
}

/// The range along an axis, without `share` of the points at each end.
std::pair<double, double> rangeOf(const Sample& sample, const Vector3d& axis, double share) {
  const auto along = [&](const Vector3d& point) { return axis.dot(point); };
  return {quantileOf(sample, share, along), quantileOf(sample, 1 - share, along)};
}

/// Opens the view until it holds all but `share` of the points at each side.
void fitSpread(Pose& pose, const Sample& sample, double share) {
  // A line or a single point still gets a view of a degree.
  constexpr double kNarrowest = 0.01;
  const Eigen::Matrix3d axes = pose.axes();
  for (int axis = 0; axis < 2; ++axis) {
    const double tangent = quantileOf(sample, 1 - 2 * share, [&](const Vector3d& point) {
      const Vector3d seen = axes.transpose() * (point - pose.eye());
      return std::abs(seen[axis] / std::min(seen.z(), -kNarrowest));
    });
    pose.spread[axis] = std::max(tangent / kFill, kNarrowest);
  }
}

/// Centres a pose on the points, from the usual distance.
Pose framed(Pose pose, const Sample& sample, double share) {
  const Eigen::Matrix3d axes = pose.axes();
  Vector3d middle, half;
  for (int axis = 0; axis < 3; ++axis) {
    const auto [low, high] = rangeOf(sample, axes.col(axis), share);
    middle[axis] = (low + high) / 2;
    half[axis] = (high - low) / 2;
  }
  pose.focus = axes * middle;
  if (!half.isZero()) pose.distance = half.norm() / kUsualSpread;
  fitSpread(pose, sample, share);
  return pose;
}

/// Looks from the sensor at the middle of some points, which lie about `axis`.
void standAt(FirstView& first, const Vector3d& eye, Vector3d axis, const Sample& points) {
  const Eigen::Matrix3d axes = upright(-axis, first.zenith, -kY).axes();
  for (int side = 0; side < 2; ++side) {
    const auto angle = [&](const Vector3d& point) {
      return std::atan2(axes.col(side).dot(point - eye), axes.col(2).dot(eye - point));
    };
    axis += axes.col(side) * std::tan(quantileOf(points, kStrays, angle) / 2 +
                                      quantileOf(points, 1 - kStrays, angle) / 2);
  }
  Pose& pose = first.shot.pose = upright(-axis.normalized(), first.zenith, -kY);
  const double range =
      quantileOf(points, 0.5, [&](const Vector3d& at) { return (eye - at).norm(); });
  if (range > 0) pose.distance = range;
  pose.focus = eye - pose.distance * pose.back;
  fitSpread(pose, points, kStrays);
  first.seen_from = eye;
}

/// From the sensor, if the points lie in a cone as narrow as a camera's.
bool lookFromCamera(FirstView& first, const Vector3d& eye) {
  constexpr double kCone = 0.5;     // The cosine of 60 degrees.
  constexpr double kAlongZ = 0.8;   // Of 37 degrees.
  constexpr double kEdgeOn = 0.25;  // The sine of 14 degrees.
  // A cloud that fills less than ten degrees was more likely moved than seen from the origin.
  constexpr double kFarthestCamera = 12;
  Vector3d axis = Vector3d::Zero();
  std::size_t edge_on = 0;
  for (const Splat& splat : first.sample) {
    const Vector3d ray = (splat.position.cast<double>() - eye).normalized();
    axis += ray;
    const Vector3d normal = splat.normal().cast<double>();
    edge_on += !normal.isZero() && std::abs(ray.dot(normal)) < kEdgeOn ? 1 : 0;
  }
  axis.normalize();
  const auto to_axis = [&](const Vector3d& point) { return axis.dot((point - eye).normalized()); };
  if (quantileOf(first.sample, kClutter, to_axis) < kCone) return false;
  const bool along_z = std::abs(axis.z()) > kAlongZ;
  // A file with no viewpoint has one at the origin, from where a wall may be seen edge on.
  if (first.view != View::sensor &&
      (!along_z || eye.norm() > kFarthestCamera || 2 * edge_on > first.sample.size())) {
    return false;
  }
  // A camera that looks along +z has y down; one that looks along -z has y up.
  if (along_z) first.zenith = axis.z() > 0 ? Vector3d(-kY) : kY;
  standAt(first, eye, axis, first.sample);
  return true;
}

/// The height at which the most of these level points lie within `band`, and how many do.
std::pair<double, std::size_t> fullestLevel(std::vector<double> heights, double band) {
  std::sort(heights.begin(), heights.end());
  std::pair<double, std::size_t> best(0, 0);
  for (auto low = heights.begin(); low != heights.end(); ++low) {
    const std::size_t count = std::upper_bound(low, heights.end(), *low + band) - low;
    if (count > best.second) best = {*low, count};
  }
  return best;
}

/// The heights of the floor and the ceiling, if the cloud is a room with z up.
std::optional<std::pair<double, double>> storeyOf(const FirstView& first, const Vector3d& eye,
                                                  double scale) {
  // The floor, the ceiling and the walls each hold this share of the points. The level top of a
  // ball holds a third as much.
  constexpr double kLeastShare = 0.025;
  // A floor is level to ten degrees, and lies within this share of the cloud's height.
  constexpr double kLevel = 0.985, kBand = 0.03;
  // With no sensor in it, only its size tells a room from a box: in metres, it is higher than a
  // door and lower than two storeys. What is higher is more often a part in millimetres than a
  // hall.
  constexpr double kLowestRoom = 2, kHighestRoom = 6;
  const auto [low, high] = rangeOf(first.sample, kZ, kClutter);
  const double middle = first.view == View::sensor ? eye.z() : (low + high) / 2;
  std::vector<double> below, above;
  std::size_t walls = 0;
  for (const Splat& splat : first.sample) {
    const double level = std::abs(splat.normal().z()), z = splat.position.z();
    if (level > kLevel) (z > middle ? above : below).push_back(z);
    walls += level < 1 - kVertical && !splat.normal().isZero() ? 1 : 0;
  }
  const auto [floor, on_floor] = fullestLevel(below, kBand * (high - low));
  const auto [ceiling, on_ceiling] = fullestLevel(above, kBand * (high - low));
  const double height = (ceiling - floor) * scale;
  // A level sweep's own ring lies at the sensor's height, and is no ceiling.
  const bool overhead = ceiling > (middle + high) / 2;
  if (!overhead || std::min({on_floor, on_ceiling, walls}) < kLeastShare * first.sample.size() ||
      (first.view != View::sensor && (height < kLowestRoom || height > kHighestRoom))) {
    return {};
  }
  return std::pair(floor, ceiling);
}

/// The angle that a hole spans from a place, up to that at which it is plain to see. A hole of a
/// regular shape was most likely what the scan was taken for.
double prominence(const Trace& hole, const Vector3d& place) {
  constexpr double kPlain = 0.05;  // Three degrees.
  // The four holes of a calibration board must outweigh a wall of ragged shadows.
  constexpr double kRegular = 12;
  const double radius = (hole.line.front() - hole.centre).norm();
  return std::min(radius / (place - hole.centre.cast<double>()).norm(), kPlain) *
         (hole.regular ? kRegular : 1);
}

/// The level direction, toward the eye, for which the holes' worth adds up to the most.
template <typename Worth>
Vector3d bestHeading(const std::vector<Trace>& traces, const Worth& worth) {
  constexpr int kHeadings = 48;  // Every 7.5 degrees.
  Vector3d best = -kX;
  double most = 0;
  for (int heading = 0; heading < kHeadings; ++heading) {
    const Vector3d back = Eigen::AngleAxisd(2 * detail::kPi * heading / kHeadings, kZ) * kX;
    double sum = 0;
    for (const Trace& trace : traces) sum += trace.kind == LoopKind::hole ? worth(trace, back) : 0;
    if (sum > most) std::tie(most, best) = std::pair(sum, back);
  }
  return best;
}

/// From a sensor that sees all around, toward the side that has the most to show.
void lookFromSweep(FirstView& first, const std::vector<Trace>& traces, const Vector3d& eye) {
  // The tangent of half of 90 degrees, beyond which the edges of a picture stretch.
  constexpr double kWidest = 1;
  const Vector3d back = bestHeading(traces, [&](const Trace& hole, const Vector3d& from) {
    const Vector3d sight = (eye - hole.centre.cast<double>()).normalized();
    return std::max(0.0, sight.dot(from) - M_SQRT1_2) * prominence(hole, eye);
  });
  Sample ahead = first.sample;
  detail::eraseIf(ahead, [&](const Splat& splat) {
    return back.dot((eye - splat.position.cast<double>()).normalized()) < M_SQRT1_2;
  });
  standAt(first, eye, -back, ahead.empty() ? first.sample : ahead);
  first.shot.pose.spread = first.shot.pose.spread.cwiseMin(kWidest);
}

/// Over the cut walls, at those that have the most holes.
void lookIntoRoom(FirstView& first, const std::vector<Trace>& traces, const Vector3d& eye,
                  double floor, double ceiling) {
  // From 35 degrees up, both the floor and the walls show.
  constexpr double kRise = 0.7;
  // The few returns through doors and windows would shrink the rest.
  constexpr double kFarShare = 0.005;
  const Vector3d place = first.view == View::sensor ? eye : Vector3d((floor + ceiling) / 2 * kZ);
  const double step = (ceiling - floor) / kCutSteps;
  // One step down clears the ceiling's noise, and most lamps.
  first.shot.cut = {(ceiling - step) * kZ, kZ, kEverywhere, step, 2, place};
  first.shot.cut.first_step = 2 - kCutSteps;
  const Vector3d back = bestHeading(traces, [&](const Trace& hole, const Vector3d& from) {
    const Vector3d normal = hole.normal.cast<double>();
    const double side = std::copysign(1, normal.dot(place - hole.centre.cast<double>()));
    return std::max(0.0, side * normal.dot(from)) * prominence(hole, place);
  });
  Sample kept = first.sample;
  detail::eraseIf(kept, [&](const Splat& splat) { return splat.position.z() > ceiling - step; });
  first.shot.pose = framed(upright((back + kRise * kZ).normalized(), kZ, -kY), kept, kFarShare);
  first.seen_from = place;
}

/// Nearly square on, and tipped a little so that relief shows.
Pose facingPlane(const detail::Plane& plane, Vector3d& zenith) {
  // A sheet of A4 paper is this round.
  constexpr float kOblong = 0.7F;
  // The tangent of 19 degrees, which shortens a circle by a twentieth.
  constexpr double kTip = 0.35;
  // A plane that stands on edge is seen from +y, and a long side along y has -x up.
  const Vector3d outward(0, 0.01, 1), upward(-0.1, 1, 1);
  Vector3d normal = plane.normal().cast<double>();
  if (normal.dot(outward) < 0) normal = -normal;
  Vector3d up = std::abs(normal.z()) > M_SQRT1_2 ? kY : kZ;
  // A long side runs across the screen.
  if (plane.roundness() < kOblong) up = normal.cross(plane.axes.col(2).cast<double>());
  if (up.dot(upward) < 0) up = -up;
  // Ground and floors are seen from above, square to the axes.
  if (normal.z() > kVertical) {
    return upright((kZ - kTip * (std::abs(up.x()) > M_SQRT1_2 ? -kX : kY)).normalized(), kZ, -kY);
  }
  zenith = (up - up.dot(normal) * normal).normalized();
  return upright((normal + kTip * zenith).normalized(), zenith, normal);
}

/// From the side that most of the holes' area opens to, or else that of the rims.
Pose facingHoles(const std::vector<Trace>& traces, const Vector3d& middle, Vector3d& zenith) {
  // A rim nearer to the middle than this says nothing of which way is up.
  constexpr double kOffCentre = 0.3;
  // An object without holes is seen from 17 degrees above its side.
  constexpr double kRise = 0.3;
  Vector3d back = Vector3d::Zero();
  // A corner view, unless the rims lie to one side.
  Vector3d rims = 0.1 * Vector3d(0.5, -0.7, 0.5);
  double widest_rim = 0;
  for (const Trace& trace : traces) {
    const Vector3d place = trace.centre.cast<double>() - middle;
    const Vector3d normal = trace.normal.cast<double>();
    const double size = (trace.line.front() - trace.centre).squaredNorm();
    if (trace.kind == LoopKind::hole) {
      back += normal * std::copysign(size, normal.dot(place));
      continue;
    }
    rims += place.normalized();
    if (size > widest_rim && place.norm() > kOffCentre) {
      // An object that is not upright already stands on its opening, as a bust does on its neck.
      widest_rim = size;
      zenith = std::abs(place.normalized().z()) > kVertical ? kZ : Vector3d(-place.normalized());
    }
  }
  if (back.isZero(0)) back = rims - (rims.dot(zenith) - kRise * rims.cross(zenith).norm()) * zenith;
  return upright(back.normalized(), zenith, -kY);
}

void lookAtObject(FirstView& first, const std::vector<Trace>& traces) {
  // Half as far again as the ball that holds the scene.
  constexpr float kFarthestInlier = 1.5F;
  // A face is this flat, and a whole head is not.
  constexpr float kFlat = 0.6F;
  detail::Moments moments;
  for (const Splat& splat : first.sample) {
    if (splat.position.norm() < kFarthestInlier) moments.add(splat.position);
  }
  const detail::Plane plane = moments.plane();
  const Pose pose = plane.roughness() < kFlat
                        ? facingPlane(plane, first.zenith)
                        : facingHoles(traces, plane.centre.cast<double>(), first.zenith);
  first.shot.pose = framed(pose, first.sample, kStrays);
}

void choosePose(FirstView& first, const std::vector<Trace>& traces, const Vector3d& eye,
                double scale) {
  const auto [low, high] = rangeOf(first.sample, kZ, 0);
  if (first.view == View::top || (low == high && first.view != View::sensor)) {
    first.shot.pose = framed(upright(kZ, kZ, -kY), first.sample, kStrays);
  } else if (lookFromCamera(first, eye)) {
    return;
  } else if (const auto storey = storeyOf(first, eye, scale)) {
    lookIntoRoom(first, traces, eye, storey->first, storey->second);
  } else if (first.view == View::sensor) {
    lookFromSweep(first, traces, eye);
  } else {
    lookAtObject(first, traces);
  }
}

}  // namespace

FirstView firstView(const Splats& splats, const std::vector<Trace>& traces, View view,
                    const Vector3d& viewpoint, const Frame& frame) {
  FirstView first;
  first.view = view;
  first.sample = splats.sample;
  if (splats.list.empty()) return first;
  choosePose(first, traces, viewpoint.allFinite() ? frame.toScene(viewpoint) : Vector3d::Zero(),
             frame.scale());

  // Noise on a flat cloud must not span the ramp.
  constexpr double kLeastDepth = 0.1;
  const Vector3d& back = first.shot.pose.back;
  const auto [far, near] = rangeOf(first.sample, back, kClutter);
  const double depth = std::max(near - far, kLeastDepth);
  first.depth_ramp << -back / depth, near / depth;
  if (!first.shot.cut.inside) {
    first.shot.cut = {near * back, back, kEverywhere, depth / kCutSteps, 0, {}};
    // The last step leaves the far side, also of a cloud that is thinner than the ramp.
    first.shot.cut.first_step =
        std::min(0, 1 - static_cast<int>(kCutSteps * ((near - far) / depth)));
  }
  return first;
}

}  // namespace pcl::lodd::picture
