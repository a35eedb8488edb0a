#pragma once

#include <pcl/lodd/matrix.h>

#include <vector>

namespace pcl::lodd::app {

/// What drawing needs of a cloud. Positions are floats near the origin, so that UTM does not shake.
struct Appearance {
  explicit Appearance(const Matrix<double>& points);

  Eigen::Vector3d toScene(const Eigen::Vector3d& world) const { return (world - centre) / radius; }

  /// Of a ball that holds all but the wildest points.
  Eigen::Vector3d centre = Eigen::Vector3d::Zero();
  double radius = 1;
  /// One row of each distinct position; the lists below run parallel to it.
  std::vector<int> rows;
  std::vector<Eigen::Vector3f> positions;
  std::vector<Eigen::Vector3f> normals;
  /// The width of a disc that hides the gaps around the point.
  std::vector<float> widths;
};

}  // namespace pcl::lodd::app
