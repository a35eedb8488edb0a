// Measures the round holes of a calibration board in a lidar frame: measure_board data/board.pcd
#include <pcl/features/lodd_boundary.h>
#include <pcl/io/pcd_io.h>

#include <iostream>

int main(int argc, char** argv) try {
  const auto frame = std::make_shared<pcl::PointCloud<pcl::PointXYZ>>();
  if (argc != 2 || pcl::io::loadPCDFile(argv[1], *frame) != 0) {
    throw std::runtime_error("usage: measure_board FRAME.pcd");
  }

  // The frame stays whole. The rays that pass through a hole tell it from a shadow.
  pcl::LoDDBoundaryEstimation<pcl::PointXYZ, pcl::Boundary> lodd;
  pcl::PointCloud<pcl::Boundary> boundaries;
  lodd.setInputCloud(frame);
  lodd.setHoleShapes({pcl::lodd::ShapeType::circle});
  lodd.setHoleCauses({pcl::lodd::Cause::opening});
  lodd.compute(boundaries);

  for (const pcl::lodd::Loop& loop : lodd.getLoops()) {
    if (loop.kind != pcl::lodd::LoopKind::hole) continue;
    std::cout << "circle at " << loop.shape.center.transpose() << ", diameter " << loop.shape.width
              << " +- " << loop.shape.uncertainty << "\n";
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << "\n";
  return 1;
}
