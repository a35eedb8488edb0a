#include "benchmark/peers.h"

#include <pcl/features/boundary.h>
#include <pcl/features/normal_3d_omp.h>
#include <pcl/search/kdtree.h>

#include <nanoflann.hpp>
#include <numeric>

#include "core/parallel.h"
#include "io/cloud_file.h"

namespace pcl::lodd::test {

PointCloud<Boundary> pclBoundary(const XyzCloud::ConstPtr& cloud, int k, double degrees,
                                 int threads) {
  NormalEstimationOMP<PointXYZ, Normal> normal_estimation(threads);
  const auto normals = std::make_shared<PointCloud<Normal>>();
  normal_estimation.setInputCloud(cloud);
  normal_estimation.setKSearch(k);
  normal_estimation.compute(*normals);
  BoundaryEstimation<PointXYZ, Normal, Boundary> estimation;
  estimation.setInputCloud(cloud);
  estimation.setInputNormals(normals);
  estimation.setSearchMethod(normal_estimation.getSearchMethod());  // One tree serves both.
  estimation.setKSearch(k);
  estimation.setAngleThreshold(static_cast<float>(degrees * M_PI / 180));
  PointCloud<Boundary> boundary;
  estimation.compute(boundary);
  return boundary;
}

double nanoflannSearch(const XyzCloud& cloud, int k, int threads) {
  using Rows = Eigen::Matrix<float, Eigen::Dynamic, 3, Eigen::RowMajor>;
  Rows rows(cloud.size(), 3);
  Eigen::Index valid = 0;
  for (const PointXYZ& point : cloud) {
    if (point.getVector3fMap().allFinite()) rows.row(valid++) = point.getVector3fMap();
  }
  rows.conservativeResize(valid, 3);
  const nanoflann::KDTreeEigenMatrixAdaptor<Rows, 3, nanoflann::metric_L2_Simple> tree(
      3, std::cref(rows), 20);
  std::vector<float> reaches(valid);
  const detail::Job job(threads);
  detail::parallelFor(valid, 1024, [&](std::size_t begin, std::size_t end) {
    std::vector<Eigen::Index> indices(k + 1);
    std::vector<float> distances(k + 1);
    for (std::size_t i = begin; i < end; ++i) {
      tree.query(rows.data() + 3 * i, k + 1, indices.data(), distances.data());
      reaches[i] = distances.back();
    }
  });
  return std::accumulate(reaches.begin(), reaches.end(), 0.0);
}

XyzCloud::Ptr readXyz(const std::string& path) {
  const detail::Cloud file = detail::readCloud(path);
  const Matrix<float> points = file.doubleCoordinates().cast<float>();
  auto cloud = std::make_shared<XyzCloud>(file.size / file.height, file.height);
  for (Eigen::Index row = 0; row < points.rows(); ++row) {
    (*cloud)[row].getVector3fMap() = points.row(row).transpose();
  }
  cloud->is_dense = points.allFinite();
  cloud->sensor_origin_.head<3>() = file.sensor().viewpoint.cast<float>();
  return cloud;
}

}  // namespace pcl::lodd::test
