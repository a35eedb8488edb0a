#include "picture/camera.h"

#include <Eigen/Geometry>

namespace pcl::lodd::picture {

Eigen::Matrix3d Pose::axes() const {
  Eigen::Matrix3d axes;
  axes << up.cross(back), up, back;
  return axes;
}

Pose upright(Eigen::Vector3d back, const Eigen::Vector3d& zenith, const Eigen::Vector3d& front) {
  // Within 14 degrees of the zenith, a small tilt would spin the picture.
  constexpr double kSteep = 0.25;
  // One degree, which the eye does not see.
  constexpr double kLean = 0.017;
  if (back.cross(zenith).norm() < kSteep) {
    const Eigen::Vector3d level = front - front.dot(zenith) * zenith;
    back = std::copysign(1, back.dot(zenith)) * zenith +
           kLean * (level.isZero() ? zenith.unitOrthogonal() : level.normalized());
  }
  Pose pose;
  pose.back = back.normalized();
  pose.up = (zenith - zenith.dot(pose.back) * pose.back).normalized();
  return pose;
}

Pose between(const Pose& from, const Pose& to, double share) {
  if (share >= 1) return to;
  const double eased = share * share * (3 - 2 * share);
  const Eigen::Matrix3d axes = Eigen::Quaterniond(from.axes())
                                   .slerp(eased, Eigen::Quaterniond(to.axes()))
                                   .toRotationMatrix();
  return {axes.col(2), axes.col(1), from.focus + eased * (to.focus - from.focus),
          from.distance * std::pow(to.distance / from.distance, eased),
          from.spread + eased * (to.spread - from.spread)};
}

Cut Cut::moved(int steps) const {
  if (steps >= last_step) return {};
  Cut cut = *this;
  cut.origin += steps * step * axis;
  return cut;
}

bool Cut::hides(const Eigen::Vector3f& point, const Eigen::Vector3f& normal,
                const Eigen::Vector3d& eye) const {
  const Eigen::Vector3d at = point.cast<double>(), facing = normal.cast<double>();
  const double height = axis.dot(at - origin);
  const Eigen::Vector3d aside = at - origin - height * axis;
  if (height > 0 && (aside + aside.dot(squeeze) * squeeze).norm() < radius) return true;
  if (!inside) return false;
  Eigen::Vector3d inward = *inside - at;
  if (!facing.isZero()) inward = facing * facing.dot(inward);
  return inward.dot(eye - at) < 0;
}

}  // namespace pcl::lodd::picture
