#include "geometry/plane.h"

#include <Eigen/Eigenvalues>

namespace pcl::lodd::detail {

Moments::Moments(const float* x, const float* y, const float* z, std::size_t count) {
  // Four points at a time, in the columns: x, y, z, xx, yy, zz, xy, yz, zx.
  Eigen::Array<float, 4, 9> sums = Eigen::Array<float, 4, 9>::Zero();
  std::size_t i = 0;
  for (; i + 4 <= count; i += 4) {
    const Eigen::Array4f a(x + i), b(y + i), c(z + i);
    sums.col(0) += a;
    sums.col(1) += b;
    sums.col(2) += c;
    sums.col(3) += a * a;
    sums.col(4) += b * b;
    sums.col(5) += c * c;
    sums.col(6) += a * b;
    sums.col(7) += b * c;
    sums.col(8) += c * a;
  }
  const Eigen::Array<float, 9, 1> total = sums.colwise().sum();
  sum_ << total.head<3>(), static_cast<float>(i);
  squares_.head<3>() = total.segment<3>(3);
  products_.head<3>() = total.tail<3>();
  for (; i < count; ++i) add({x[i], y[i], z[i]});
}

Plane Moments::plane() const {
  Plane plane;
  if (count() == 0) return plane;
  const Eigen::Vector3d mean = sum_.head<3>().cast<double>() / count();
  Eigen::Matrix3d second;
  second << squares_[0], products_[0], products_[2],  //
      products_[0], squares_[1], products_[1],        //
      products_[2], products_[1], squares_[2];
  Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver;
  solver.computeDirect(second / count() - mean * mean.transpose());
  const Eigen::Vector3f spread = solver.eigenvalues().cwiseMax(0).cwiseSqrt().cast<float>();
  plane.centre = mean.cast<float>();
  plane.axes = solver.eigenvectors().cast<float>();
  plane.thickness = spread[0];
  plane.width = spread[1];
  plane.length = spread[2];
  return plane;
}

}  // namespace pcl::lodd::detail
