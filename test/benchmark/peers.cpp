#include "benchmark/peers.h"

#include <pcl/features/boundary.h>
#include <pcl/features/normal_3d_omp.h>
#include <pcl/search/kdtree.h>
#include <pcl/segmentation/region_growing.h>
#include <pcl/surface/gp3.h>

#include <nanoflann.hpp>
#include <numeric>

#include "core/parallel.h"
#include "core/points.h"
#include "io/cloud_file.h"

namespace pcl::lodd::test {
namespace {

constexpr std::size_t kLeafSize = 20;
constexpr std::size_t kQueriesAtOnce = 256;

/// The finite points of a cloud, with the members that nanoflann asks for.
struct ValidPoints {
  explicit ValidPoints(const XyzCloud& all) {
    cloud.reserve(all.size());
    for (const PointXYZ& point : all) {
      if (point.getVector3fMap().allFinite()) cloud.push_back(point);
    }
  }

  // NOLINTBEGIN(readability-identifier-naming)
  std::size_t kdtree_get_point_count() const { return cloud.size(); }
  float kdtree_get_pt(std::size_t row, std::size_t axis) const { return cloud[row].data[axis]; }
  template <typename Box>
  bool kdtree_get_bbox(Box& /*box*/) const {
    return false;
  }
  // NOLINTEND(readability-identifier-naming)

  XyzCloud cloud;
};

using Nanoflann =
    nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<float, ValidPoints>,
                                        ValidPoints, 3, index_t>;

PointCloud<Normal>::Ptr normalsOf(NormalEstimationOMP<PointXYZ, Normal>& estimation,
                                  const XyzCloud::ConstPtr& cloud, int k) {
  auto normals = std::make_shared<PointCloud<Normal>>();
  estimation.setInputCloud(cloud);
  estimation.setKSearch(k);
  estimation.compute(*normals);
  return normals;
}

}  // namespace

PointCloud<Boundary> pclBoundary(const XyzCloud::ConstPtr& cloud, int k, double degrees,
                                 int threads) {
  NormalEstimationOMP<PointXYZ, Normal> normal_estimation(threads);
  const auto normals = normalsOf(normal_estimation, cloud, k);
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

std::size_t pclAtItsBest(const XyzCloud& cloud, int k, double degrees, int threads) {
  const ValidPoints valid(cloud);
  const Nanoflann tree(3, valid, nanoflann::KDTreeSingleIndexAdaptorParams(kLeafSize));
  std::vector<std::uint8_t> marks(valid.cloud.size());
  const detail::Job job(threads);
  detail::parallelFor(marks.size(), kQueriesAtOnce, [&](std::size_t begin, std::size_t end) {
    BoundaryEstimation<PointXYZ, Normal, Boundary> estimation;
    Indices near(k);
    std::vector<float> distances(k);
    for (std::size_t i = begin; i < end; ++i) {
      near.resize(tree.knnSearch(valid.cloud[i].data, k, near.data(), distances.data()));
      Eigen::Vector4f plane, u = Eigen::Vector4f::Zero(), v = u;
      Normal normal;
      if (!computePointNormal(valid.cloud, near, plane, normal.curvature)) continue;
      normal.getNormalVector3fMap() = plane.head<3>();
      estimation.getCoordinateSystemOnPlane(normal, u, v);
      marks[i] = estimation.isBoundaryPoint(valid.cloud, valid.cloud[i], near, u, v,
                                            static_cast<float>(degrees * M_PI / 180));
    }
  });
  return std::count(marks.begin(), marks.end(), 1);
}

std::size_t pclRegions(const XyzCloud& cloud, int k, int threads) {
  const auto valid = ValidPoints(cloud).cloud.makeShared();
  NormalEstimationOMP<PointXYZ, Normal> normal_estimation(threads);
  const auto normals = normalsOf(normal_estimation, valid, k);
  // The angle and the curvature are those of PCL's tutorial.
  RegionGrowing<PointXYZ, Normal> growing;
  growing.setInputCloud(valid);
  growing.setInputNormals(normals);
  growing.setSearchMethod(normal_estimation.getSearchMethod());
  growing.setNumberOfNeighbours(k);
  growing.setMinClusterSize(50);
  growing.setSmoothnessThreshold(static_cast<float>(3 * M_PI / 180));
  growing.setCurvatureThreshold(1);
  std::vector<PointIndices> regions;
  growing.extract(regions);
  return regions.size();
}

std::size_t pclGreedyMesh(const XyzCloud& cloud, int k, int threads) {
  const auto valid = ValidPoints(cloud).cloud.makeShared();
  NormalEstimationOMP<PointXYZ, Normal> normal_estimation(threads);
  const auto normals = normalsOf(normal_estimation, valid, k);
  const auto oriented = std::make_shared<PointCloud<PointNormal>>(valid->size(), 1);
  for (std::size_t row = 0; row < valid->size(); ++row) {
    (*oriented)[row].getVector3fMap() = (*valid)[row].getVector3fMap();
    (*oriented)[row].getNormalVector3fMap() = (*normals)[row].getNormalVector3fMap();
  }
  // The settings of PCL's tutorial, with no limit on an edge but that of mu.
  GreedyProjectionTriangulation<PointNormal> greedy;
  greedy.setInputCloud(oriented);
  greedy.setSearchRadius(1e9);
  greedy.setMu(2.5);
  greedy.setMaximumNearestNeighbors(100);
  std::vector<Vertices> triangles;
  greedy.reconstruct(triangles);
  return triangles.size();
}

double nanoflannSearch(const XyzCloud& cloud, int k, int threads) {
  const ValidPoints valid(cloud);
  const Nanoflann tree(3, valid, nanoflann::KDTreeSingleIndexAdaptorParams(kLeafSize));
  std::vector<float> reaches(valid.cloud.size());
  const detail::Job job(threads);
  detail::parallelFor(reaches.size(), kQueriesAtOnce, [&](std::size_t begin, std::size_t end) {
    Indices near(k + 1);
    std::vector<float> distances(k + 1);
    for (std::size_t i = begin; i < end; ++i) {
      tree.knnSearch(valid.cloud[i].data, k + 1, near.data(), distances.data());
      reaches[i] = distances.back();
    }
  });
  return std::accumulate(reaches.begin(), reaches.end(), 0.0);
}

XyzCloud::Ptr readXyz(const std::string& path) {
  const detail::Cloud file = detail::readCloud(path);
  const Matrix<double> exact = file.doubleCoordinates();
  // PCL's floats cannot hold georeferenced doubles, so its users move such a cloud first.
  const Eigen::Vector3d origin = detail::Points(MatrixRef<double>(exact)).toWorld({0, 0, 0});
  const Matrix<float> points = (exact.rowwise() - origin.transpose()).cast<float>();
  auto cloud = std::make_shared<XyzCloud>(file.size / file.height, file.height);
  for (Eigen::Index row = 0; row < points.rows(); ++row) {
    (*cloud)[row].getVector3fMap() = points.row(row).transpose();
  }
  cloud->is_dense = points.allFinite();
  cloud->sensor_origin_.head<3>() = file.sensor().viewpoint.cast<float>();
  return cloud;
}

}  // namespace pcl::lodd::test
