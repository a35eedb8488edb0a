#pragma once

#include <Eigen/Core>

namespace pcl::lodd::detail {

/// The total least-squares plane of some points, by principal component analysis.
struct Plane {
  /// Points whose thickness is below this share of their length are flat. Noise of a third of a
  /// spacing gives this value among 20 neighbours.
  static constexpr float kFlat = 0.26F;
  /// Points of lower roundness may be one scan line, which fixes no plane. Chosen below the 0.53 of
  /// a half disc.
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

/// The first and second moments of points, for their plane. The sums are floats, so the points must
/// be given as offsets from a place among them.
class Moments {
 public:
  Moments() = default;
  /// Of those points in three arrays for which margin(x, y, z) is above 0. It is called with four
  /// points at a time, so the arrays must be readable up to a multiple of four.
  template <typename Margin>
  Moments(const float* x, const float* y, const float* z, std::size_t count, const Margin& margin) {
    // The columns are x, y, z, 1, xx, yy, zz, xy, yz and zx.
    Eigen::Array<float, 4, 10> sums = Eigen::Array<float, 4, 10>::Zero();
    for (std::size_t i = 0; i < count; i += 4) {
      Eigen::Array4f a(x + i), b(y + i), c(z + i);
      // This is 0 or 1. Eigen 3.4 does not vectorise comparisons.
      const Eigen::Array4f counts = (margin(a, b, c) * 1e30F).max(0.0F).min(1.0F);
      a *= counts, b *= counts, c *= counts;
      sums.col(0) += a, sums.col(1) += b, sums.col(2) += c, sums.col(3) += counts;
      sums.col(4) += a * a, sums.col(5) += b * b, sums.col(6) += c * c;
      sums.col(7) += a * b, sums.col(8) += b * c, sums.col(9) += c * a;
    }
    const Eigen::Array<float, 10, 1> total = sums.colwise().sum();
    sum_ = total.head<4>();
    squares_ << total[4], total[5], total[6], 0;
    products_ << total[7], total[8], total[9], 0;
  }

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
