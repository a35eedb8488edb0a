#include "viewer/camera.h"

#include <Eigen/Geometry>

#include "core/statistics.h"

namespace pcl::lodd::app {
namespace {

double halfHeightAtUnitDistance() { return std::tan(kViewAngle * detail::kPi / 360); }

Eigen::Matrix3d axesOf(const Viewing& viewing) {
  Eigen::Matrix3d axes;
  axes << viewing.up.cross(viewing.back), viewing.up, viewing.back;
  return axes;
}

}  // namespace

Pose frameCloud(const Appearance& appearance, const Viewing& viewing, double aspect) {
  constexpr double kFill = 0.86;
  const Eigen::Matrix3d axes = axesOf(viewing);
  std::vector<Eigen::Vector3d> seen;
  Eigen::AlignedBox3d box;
  for (std::size_t i = 0; i < appearance.positions.size();
       i += detail::strideFor(appearance.positions.size(), 20000)) {
    if (appearance.positions[i].norm() < 1.0F) {
      box.extend(seen.emplace_back(axes.transpose() * appearance.positions[i].cast<double>()));
    }
  }
  if (seen.size() < 2) return {viewing, Eigen::Vector3d::Zero(), 5};
  double distance = 0;
  for (const Eigen::Vector3d& point : seen) {
    const Eigen::Vector3d p = point - box.center();
    distance = std::max(distance, p.z() + std::max(std::abs(p.x()) / aspect, std::abs(p.y())) /
                                              (kFill * halfHeightAtUnitDistance()));
  }
  return {viewing, axes * box.center(), distance};
}

Pose frameHole(const Appearance& appearance, const Loop& hole, const Pose& from) {
  const Eigen::Vector3d focus = appearance.toScene(hole.center);
  const double outward = hole.normal.dot(focus);
  const Eigen::Vector3d back =
      hole.normal *
      std::copysign(1, std::abs(outward) > 0.25 ? outward : hole.normal.dot(from.viewing.back));
  const Eigen::Vector3d up =
      Eigen::Quaterniond::FromTwoVectors(from.viewing.back, back) * from.viewing.up;
  return {{back, up}, focus, 0.4 * hole.perimeter / appearance.radius / halfHeightAtUnitDistance()};
}

Pose between(const Pose& from, const Pose& to, double share) {
  if (share >= 1) return to;
  const double eased = share * share * (3 - 2 * share);
  const Eigen::Matrix3d axes = Eigen::Quaterniond(axesOf(from.viewing))
                                   .slerp(eased, Eigen::Quaterniond(axesOf(to.viewing)))
                                   .toRotationMatrix();
  return {{axes.col(2), axes.col(1)},
          from.focus + eased * (to.focus - from.focus),
          from.distance * std::pow(to.distance / from.distance, eased)};
}

}  // namespace pcl::lodd::app
