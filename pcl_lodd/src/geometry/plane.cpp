#include "geometry/plane.h"

#include <Eigen/Eigenvalues>

namespace pcl::lodd::detail {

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
