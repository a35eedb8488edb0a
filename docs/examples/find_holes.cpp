// Marks the boundary points of a scan, and lists its holes: find_holes data/vase.ply
#include <pcl/features/lodd_boundary.h>
#include <pcl/io/ply_io.h>

#include <iostream>

int main(int argc, char** argv) try {
  const auto cloud = std::make_shared<pcl::PointCloud<pcl::PointXYZ>>();
  if (argc != 2 || pcl::io::loadPLYFile(argv[1], *cloud) != 0) {
    throw std::runtime_error("usage: find_holes SCAN.ply");
  }

  // This takes the place of NormalEstimation and BoundaryEstimation, and needs no settings.
  pcl::LoDDBoundaryEstimation<pcl::PointXYZ, pcl::Boundary> lodd;
  pcl::PointCloud<pcl::Boundary> boundaries;
  lodd.setInputCloud(cloud);
  lodd.compute(boundaries);

  // A loop's indices are rows of the cloud, in order along the edge.
  for (const pcl::lodd::Loop& loop : lodd.getLoops()) {
    std::cout << (loop.kind == pcl::lodd::LoopKind::hole ? "hole" : "rim") << " of diameter "
              << loop.diameter << ", through " << loop.indices.size() << " points\n";
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << "\n";
  return 1;
}
