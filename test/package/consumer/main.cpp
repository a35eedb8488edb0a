// A user's program, with a point type of their own. It prints the number of loops in a washer.
#define PCL_NO_PRECOMPILE
#include <pcl/features/lodd_boundary.h>

#include <iostream>

struct EIGEN_ALIGN16 SurveyPoint {
  PCL_ADD_POINT4D;  // NOLINT: PCL's macro
  double time;
};
// clang-format off
POINT_CLOUD_REGISTER_POINT_STRUCT(SurveyPoint, (float, x, x)(float, y, y)(float, z, z)(double, time, time))  // NOLINT

int main() try {
  // clang-format on
  const auto cloud = std::make_shared<pcl::PointCloud<SurveyPoint>>();
  for (int x = -40; x <= 40; ++x) {
    for (int y = -40; y <= 40; ++y) {
      SurveyPoint point{};
      point.getVector3fMap() = Eigen::Vector3i(x, y, 0).cast<float>();
      if (std::hypot(x, y) > 10 && std::hypot(x, y) < 40) cloud->push_back(point);
    }
  }
  pcl::LoDDBoundaryEstimation<SurveyPoint, pcl::Boundary> lodd;
  pcl::PointCloud<pcl::Boundary> boundaries;
  lodd.setInputCloud(cloud);
  lodd.compute(boundaries);
  std::cout << lodd.getLoops().size() << " loops\n";
} catch (const std::exception& error) {
  std::cerr << error.what() << "\n";
  return 1;
}
