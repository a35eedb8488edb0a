#include <gtest/gtest.h>
#include <pcl/lodd/reconstruction.h>

#include "support/pcl_clouds.h"

namespace pcl::lodd::test {
namespace {

/// A red unit ball without the cap above z = 0.9.
PointCloud<PointXYZRGB>::Ptr openBall() {
  Random random(1);
  Points3 points = sphere(4000, random);
  points.erase(std::remove_if(points.begin(), points.end(), [](auto& p) { return p.z() > 0.9; }),
               points.end());
  auto cloud = cloudOf<PointXYZRGB>(points);
  for (PointXYZRGB& point : *cloud) point.r = 200;
  cloud->header.frame_id = "table";
  return cloud;
}

TEST(Reconstruction, GivesAPolygonMeshOfTheCloudsOwnPoints) {
  const auto cloud = openBall();
  LoDDReconstruction<PointXYZRGB> reconstruction;
  SurfaceReconstruction<PointXYZRGB>& base = reconstruction;
  base.setInputCloud(cloud);
  PolygonMesh output;
  base.reconstruct(output);

  PointCloud<PointXYZRGB> vertices;
  fromPCLPointCloud2(output.cloud, vertices);
  ASSERT_EQ(vertices.size(), cloud->size());
  EXPECT_EQ(vertices[99].getVector3fMap(), (*cloud)[99].getVector3fMap());
  EXPECT_EQ(output.cloud.header.frame_id, "table");
  const auto& [made, result, filling] = reconstruction.getMeshing();
  ASSERT_EQ(result.loops.size(), 1U);
  // Euler's formula for a disc.
  EXPECT_EQ(output.polygons.size(), 2 * vertices.size() - result.loops[0].indices.size() - 2);
  EXPECT_NEAR(made.area, 2 * M_PI * 1.9, 0.1);
  EXPECT_FALSE(made.volume);
}

TEST(Reconstruction, ClosesTheHolesAndColoursTheirVertices) {
  LoDDReconstruction<PointXYZRGB> reconstruction;
  reconstruction.setInputCloud(openBall());
  reconstruction.setFillOptions(FillOptions());
  PointCloud<PointXYZRGB> vertices;
  std::vector<Vertices> polygons;
  reconstruction.reconstruct(vertices, polygons);
  EXPECT_EQ(polygons.size(), 2 * vertices.size() - 4);
  EXPECT_NEAR(reconstruction.getMeshing().mesh.volume.value_or(0), 4 * M_PI / 3, 0.04);
  EXPECT_GT(vertices.back().z, 0.89);
  EXPECT_EQ(vertices.back().r, 200);
}

TEST(Reconstruction, MeshesOnlyTheIndicesAndGivesNothingForTooFew) {
  const auto cloud = openBall();
  const auto lower = std::make_shared<Indices>();
  for (index_t row = 0; row < static_cast<index_t>(cloud->size()); ++row) {
    if ((*cloud)[row].z < 0) lower->push_back(row);
  }
  LoDDReconstruction<PointXYZRGB> reconstruction;
  reconstruction.setInputCloud(cloud);
  reconstruction.setIndices(lower);
  PolygonMesh output;
  reconstruction.reconstruct(output);
  EXPECT_NEAR(reconstruction.getMeshing().mesh.area, 2 * M_PI, 0.2);

  lower->resize(5);
  reconstruction.reconstruct(output);
  EXPECT_TRUE(output.polygons.empty());
  EXPECT_TRUE(output.cloud.data.empty());
}

}  // namespace
}  // namespace pcl::lodd::test
