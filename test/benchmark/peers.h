#pragma once

#include <pcl/point_cloud.h>
#include <pcl/point_types.h>

namespace pcl::lodd::test {

using XyzCloud = PointCloud<PointXYZ>;

/// NormalEstimationOMP, then BoundaryEstimation, with PCL's own choice of search.
PointCloud<Boundary> pclBoundary(const XyzCloud::ConstPtr& cloud, int k, double degrees,
                                 int threads);

/// PCL's normals and isBoundaryPoint on every thread, over one nanoflann search that serves both.
/// Returns the number of boundary points.
std::size_t pclAtItsBest(const XyzCloud& cloud, int k, double degrees, int threads);

/// NormalEstimationOMP, then RegionGrowing, over one tree. Returns the number of regions.
std::size_t pclRegions(const XyzCloud& cloud, int k, int threads);

/// NormalEstimationOMP, then GreedyProjectionTriangulation. Returns the number of triangles.
std::size_t pclGreedyMesh(const XyzCloud& cloud, int k, int threads);

/// nanoflann's tree build and the kNN of every valid point. Returns a sum that depends on them all.
double nanoflannSearch(const XyzCloud& cloud, int k, int threads);

XyzCloud::Ptr readXyz(const std::string& path);

}  // namespace pcl::lodd::test
