#include "view/rings.h"

#include <gtest/gtest.h>

#include "support/scans.h"

namespace pcl::lodd::test {
namespace {

// The angle between the rays of a ring in spunBoardRoom.
constexpr double kRayStep = 0.2 * M_PI / 180;

std::optional<detail::Rings> ringsOf(const Points3& scan, const Eigen::Matrix3d& turn) {
  const Matrix<double> rows = matrixOf(scan) * turn.transpose();
  std::vector<Eigen::Vector3f> rays;
  for (const Eigen::Vector3d& point : scan)
    rays.emplace_back((turn * point).normalized().cast<float>());
  const detail::Points points{MatrixRef<double>(rows)};
  const detail::PointTree tree(points);
  return detail::Rings::of(tree, detail::sampleOf(points, tree), rays);
}

/// How far each ring lies from the next on the cylinder, in steps of a ray, for a turned lidar.
std::vector<double> risesBetween(const std::vector<double>& elevations) {
  Random random(1);
  const Eigen::Matrix3d turn = random.rotation();
  const auto rings = ringsOf(spunBoardRoom(elevations, random), turn);
  if (!rings) return {};
  const auto height = [&](double azimuth, double elevation) {
    const Eigen::Vector3d place =
        turn.transpose() *
        rings->unroll((turn * heading(azimuth, elevation)).cast<float>()).cast<double>();
    EXPECT_NEAR(place.head<2>().norm(), 1, 1e-4);
    return place.z() / kRayStep;
  };
  std::vector<double> rises;
  for (std::size_t i = 1; i < elevations.size(); ++i) {
    EXPECT_NEAR(height(0, elevations[i]), height(130, elevations[i]), 0.1);
    rises.push_back(std::abs(height(0, elevations[i]) - height(0, elevations[i - 1])));
  }
  return rises;
}

TEST(Rings, EvenAndUnevenRingsLieAsFarApartAsTheirRaysOnAUnitCylinder) {
  for (const std::vector<double>& elevations :
       {std::vector<double>{-7, -5, -3, -1, 1, 3, 5, 7}, {-15, -9, -5, -2, -1, 0, 1, 3, 7, 12}}) {
    const std::vector<double> rises = risesBetween(elevations);
    ASSERT_EQ(rises.size(), elevations.size() - 1);
    // A ring's place is known to a quarter of a step.
    for (const double rise : rises) EXPECT_NEAR(rise, 1, 0.3);
  }
}

TEST(Rings, LostRingsKeepTheirRoom) {
  const std::vector<double> rises = risesBetween({-11, -9, -7, -5, 5, 7, 9, 11});
  ASSERT_EQ(rises.size(), 7U);
  EXPECT_NEAR(rises[3], 5, 0.5);
}

TEST(Rings, ADepthCameraAndARandomSamplingHaveNone) {
  Random random(1);
  const Eigen::Matrix3d upright = Eigen::Matrix3d::Identity();
  EXPECT_FALSE(ringsOf(depthFrame(120, 90, [](int, int) { return 2.0; }), upright));
  EXPECT_FALSE(ringsOf(sphere(10000, random), upright));
}

}  // namespace
}  // namespace pcl::lodd::test
