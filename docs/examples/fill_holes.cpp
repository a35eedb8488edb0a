// Fills the holes of a scan, and saves the result: fill_holes data/vase.ply filled.ply
#include <pcl/io/ply_io.h>
#include <pcl/lodd/hole_filling.h>

#include <iostream>

int main(int argc, char** argv) try {
  const auto cloud = std::make_shared<pcl::PointCloud<pcl::PointXYZ>>();
  if (argc != 3 || pcl::io::loadPLYFile(argv[1], *cloud) != 0) {
    throw std::runtime_error("usage: fill_holes SCAN.ply FILLED.ply");
  }

  // The output has the scan's own points first, and then the new ones.
  pcl::LoDDHoleFilling<pcl::PointXYZ> filling;
  pcl::PointCloud<pcl::PointXYZ> filled;
  filling.setInputCloud(cloud);
  filling.fill(filled);

  for (const pcl::lodd::HolePatch& patch : filling.getFilling().patches) {
    std::cout << "hole " << patch.loop_id << " got " << patch.points.size() << " points\n";
  }
  for (const pcl::lodd::SkippedHole& hole : filling.getFilling().skipped) {
    std::cout << "hole " << hole.loop_id << " stays open: " << hole.reason << "\n";
  }
  return pcl::io::savePLYFileBinary(argv[2], filled) == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << "\n";
  return 1;
}
