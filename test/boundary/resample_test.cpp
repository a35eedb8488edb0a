#include "resample/resampled.h"

#include <gtest/gtest.h>

#include "support/shapes.h"

namespace pcl::lodd::test {
namespace {

TEST(Resampling, NodesKeepTheirOldScoresOnlyWhereANewSearchGivesThem) {
  Random random(1);
  Points3 points = lifted(randomSquare(40000, random));
  const Points3 noisy = shaken(points, 0.008, random);
  for (std::size_t i = 0; i < points.size(); ++i) {
    if ((points[i] - Eigen::Vector3d(0.3, 0.4, 0)).norm() < 0.2) points[i] = noisy[i];
  }
  const Matrix<double> rows = matrixOf(points);
  const detail::PointTree unique{detail::Points(MatrixRef<double>(rows))};
  const detail::LocalGeometry surface(unique);
  const detail::Resampled resampled(surface, detail::Space::solid);
  const detail::LocalGeometry& nodes = resampled.nodes();
  ASSERT_LT(nodes.tree.size(), 39000U);
  ASSERT_GT(nodes.tree.size(), 30000U);

  const detail::LocalGeometry searched(nodes.tree);
  for (detail::Node node = 0; node < nodes.tree.size(); ++node) {
    ASSERT_EQ(nodes.knn_radius[node], searched.knn_radius[node]) << node;
    ASSERT_EQ(nodes.spread[node], searched.spread[node]) << node;
    ASSERT_NEAR(nodes.lodd[node], searched.lodd[node], 1e-5) << node;
    ASSERT_NEAR(nodes.gap[node], searched.gap[node], 1e-4 * nodes.knn_radius[node]) << node;
  }
}

}  // namespace
}  // namespace pcl::lodd::test
