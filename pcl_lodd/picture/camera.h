// Where the camera stands and what is cut from its way, in the scene's frame.
#pragma once

#include <Eigen/Core>
#include <optional>

namespace pcl::lodd::picture {

/// The tangent of half the usual view angle, of 30 degrees, which distorts little.
constexpr double kUsualSpread = 0.268;

struct Pose {
  /// Unit vectors: toward the eye, and up the screen.
  Eigen::Vector3d back = Eigen::Vector3d::UnitZ();
  Eigen::Vector3d up = Eigen::Vector3d::UnitY();
  Eigen::Vector3d focus = Eigen::Vector3d::Zero();
  double distance = 1 / kUsualSpread;
  /// The tangents of the half angles that a window must show, across and up.
  Eigen::Vector2d spread = Eigen::Vector2d::Constant(kUsualSpread);

  Eigen::Vector3d eye() const { return focus + distance * back; }
  /// Columns: right, up and back.
  Eigen::Matrix3d axes() const;
  /// The tangent of half the vertical view angle, for a window of this width over height.
  double spreadFor(double aspect) const { return std::max(spread.y(), spread.x() / aspect); }
};

/// Looks from `back` with the zenith up the screen. Where the two are nearly in line, it leans
/// toward `front`, so that the picture has an upright.
Pose upright(Eigen::Vector3d back, const Eigen::Vector3d& zenith, const Eigen::Vector3d& front);

/// The pose a share of the way through a flight.
Pose between(const Pose& from, const Pose& to, double share);

/// Hides a cylinder that starts at `origin` and runs along `axis`.
struct Cut {
  Eigen::Vector3d origin = Eigen::Vector3d::Zero();
  Eigen::Vector3d axis = Eigen::Vector3d::UnitZ();
  double radius = 0;
  /// A key moves the origin by this length. After `last_step` steps outward, nothing is cut.
  double step = 0;
  int last_step = 0;
  /// A place in a room. Any surface that stands between it and the eye is hidden too.
  std::optional<Eigen::Vector3d> inside;
  /// The cylinder is flattened along this vector, by a factor of one plus its squared length.
  Eigen::Vector3d squeeze = Eigen::Vector3d::Zero();
  /// The farthest step inward, which is negative. Another would cut away what is being looked at.
  int first_step = 0;

  Cut moved(int steps) const;
  /// The normal is zero for a point on no surface.
  bool hides(const Eigen::Vector3f& point, const Eigen::Vector3f& normal,
             const Eigen::Vector3d& eye) const;
};

struct Shot {
  Pose pose;
  Cut cut;
};

}  // namespace pcl::lodd::picture
