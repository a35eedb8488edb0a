#pragma once

#include <pcl/lodd/matrix.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

namespace pcl::lodd::detail {

/// A view of the caller's 2-D or 3-D points, and the local frame in which the stages work on them.
///
/// Local coordinates are floats: (world - origin) * scale. The origin is zero unless doubles would
/// lose detail. The scale is a power of two, so it rounds nothing, and it keeps squared distances
/// within a float's range in any unit of length.
class Points {
 public:
  explicit Points(const MatrixRef<float>& rows);
  explicit Points(const MatrixRef<double>& rows);

  /// Rows that are local coordinates already, and keep their scale.
  static Points ofLocal(const MatrixRef<float>& rows);
  /// The same frame for a copy of the float rows, three values to a row.
  Points movedTo(const float* copy) const;

  /// The same rows without their height, in a frame of their own.
  Points fromAbove() const;

  std::size_t size() const { return size_; }
  int dimensions() const { return dimensions_; }
  /// Local lengths for each world length.
  double scale() const { return scale_; }

  Eigen::Vector3d world(std::size_t row) const {
    return floats_ != nullptr ? read(floats_ + row * stride_) : read(doubles_ + row * stride_);
  }

  bool valid(std::size_t row) const { return finite(world(row)); }

  /// The local position of a valid row.
  Eigen::Vector3f local(std::size_t row) const { return toLocal(world(row)); }

  Eigen::Vector3f toLocal(const Eigen::Vector3d& world) const {
    return {toLocal(world.x() - origin_.x()), toLocal(world.y() - origin_.y()),
            toLocal(world.z() - origin_.z())};
  }

  Eigen::Vector3d toWorld(const Eigen::Vector3d& local) const { return origin_ + local / scale_; }

  static bool finite(const Eigen::Vector3d& point) {
    return std::isfinite(point.x()) && std::isfinite(point.y()) && std::isfinite(point.z());
  }

 private:
  // Between these limits the square of any difference is a normal, finite float.
  static constexpr double kSmallest = 1e-11;
  static constexpr double kLargest = 1e18;

  float toLocal(double offset) const {
    const double value = std::min(std::max(offset * scale_, -kLargest), kLargest);
    return std::abs(value) < kSmallest ? 0.0F : static_cast<float>(value);
  }

  template <typename Scalar>
  Eigen::Vector3d read(const Scalar* row) const {
    return {row[0], row[1], dimensions_ > 2 ? height_scale_ * row[2] : 0.0};
  }

  Points() = default;
  void chooseFrame();
  Eigen::Vector3d median(std::size_t stride) const;

  const float* floats_ = nullptr;
  const double* doubles_ = nullptr;
  std::size_t size_ = 0;
  std::size_t stride_ = 0;
  int dimensions_ = 3;
  Eigen::Vector3d origin_ = Eigen::Vector3d::Zero();
  double scale_ = 1;
  /// 0 from above, which flattens a row and yet keeps it invalid if its height is.
  double height_scale_ = 1;
};

/// Views a list of Eigen vectors as the rows of a matrix.
template <typename Vector, typename Allocator>
auto asRows(const std::vector<Vector, Allocator>& list) {
  return Eigen::Map<const Matrix<typename Vector::Scalar>>(
      list.empty() ? nullptr : list.front().data(), static_cast<Eigen::Index>(list.size()),
      Vector::SizeAtCompileTime);
}

}  // namespace pcl::lodd::detail
