// Loads a PCD or PLY file into one of PCL's point types, as a user's program does. It prints the
// width and the height, and then each point's x, y, z, red, green, blue, normal_z and intensity.
#include <pcl/io/pcd_io.h>
#include <pcl/io/ply_io.h>
#include <pcl/point_types.h>

#include <iostream>

namespace {

template <typename Point>
pcl::PointCloud<Point> load(const std::string& path) {
  pcl::PointCloud<Point> cloud;
  const bool is_ply = path.size() > 4 && path.substr(path.size() - 4) == ".ply";
  if ((is_ply ? pcl::io::loadPLYFile(path, cloud) : pcl::io::loadPCDFile(path, cloud)) != 0) {
    throw std::runtime_error("PCL refuses " + path);
  }
  return cloud;
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 2) return 2;
  const auto cloud = load<pcl::PointXYZRGBNormal>(argv[1]);
  const auto bright = load<pcl::PointXYZI>(argv[1]);
  std::cout.precision(9);
  std::cout << cloud.width << " " << cloud.height << "\n";
  for (std::size_t i = 0; i < cloud.size(); ++i) {
    const pcl::PointXYZRGBNormal& p = cloud[i];
    std::cout << p.x << " " << p.y << " " << p.z << " " << +p.r << " " << +p.g << " " << +p.b << " "
              << p.normal_z << " " << bright[i].intensity << "\n";
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << "\n";
  return 1;
}
