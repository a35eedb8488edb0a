#pragma once

#include <Eigen/Core>
#include <functional>

namespace pcl::lodd {

/** \brief Points of any dimension, one in each row. */
template <typename Scalar>
using Matrix = Eigen::Matrix<Scalar, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

/** \brief Accepts any Eigen matrix of points. Row-major storage is read in place. */
template <typename Scalar>
using MatrixRef = Eigen::Ref<const Matrix<Scalar>, 0, Eigen::OuterStride<>>;

/** \brief What is known of the sensor that took a cloud. */
struct Sensor {
  /** Its position, in the frame of the points. */
  Eigen::Vector3d viewpoint = Eigen::Vector3d::Zero();
  /** Points in each row of an organised cloud; 0 for an unorganised one. */
  int width = 0;
  /** Gives a row's outward normal, if the cloud has normals. They tell the outside where no
   * viewpoint does. It is called from any thread, and only during the detection. */
  std::function<Eigen::Vector3d(int row)> normals = nullptr;
};

}  // namespace pcl::lodd
