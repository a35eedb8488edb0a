#pragma once

#include <Eigen/Core>

namespace pcl::lodd::detail {

/// The least-squares plane of some points.
struct Plane {
  /// Points whose thickness is below this share of their length are flat. Noise of a third of a
  /// spacing reaches it among 20 neighbours.
  static constexpr float kFlat = 0.26F;
  /// Points less round than this may be one scan line, which fixes no plane.
  static constexpr float kRound = 0.35F;

  Eigen::Vector3f centre = Eigen::Vector3f::Zero();
  /// Columns: the normal, the narrow direction in the plane, the wide one.
  Eigen::Matrix3f axes = Eigen::Matrix3f::Identity();
  /// Standard deviations along those axes.
  float thickness = 0;
  float width = 0;
  float length = 0;

  Eigen::Vector3f normal() const { return axes.col(0); }
  float height(const Eigen::Vector3f& point) const { return axes.col(0).dot(point - centre); }
  /// 0 for a plane, 1 for a ball or a line.
  float roughness() const { return width > 1e-3F * length ? thickness / width : 1; }
  /// 0 for a line, 0.53 for half a disc, 1 for a disc.
  float roundness() const { return length > 0 ? width / length : 0; }
};

/// Sums over points that lie near the origin, for their plane.
class Moments {
 public:
  Moments() = default;
  /// Of the points in three arrays.
  Moments(const float* x, const float* y, const float* z, std::size_t count);

  void add(const Eigen::Vector3f& p) {
    const Eigen::Array4f point(p.x(), p.y(), p.z(), 1);
    sum_ += point;
    squares_ += point * point;
    products_ += point * Eigen::Array4f(p.y(), p.z(), p.x(), 0);
  }
  float count() const { return sum_[3]; }
  Plane plane() const;

 private:
  Eigen::Array4f sum_ = Eigen::Array4f::Zero();
  Eigen::Array4f squares_ = Eigen::Array4f::Zero();
  Eigen::Array4f products_ = Eigen::Array4f::Zero();
};

}  // namespace pcl::lodd::detail
