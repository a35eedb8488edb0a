#include <gtest/gtest.h>
#include <pcl/conversions.h>
#include <pcl/features/lodd_boundary.h>
#include <pcl/lodd/cluster_extraction.h>
#include <pcl/lodd/hole_filling.h>
#include <pcl/lodd/point_cloud2.h>
#include <pcl/lodd/point_types.h>

#include "support/pcl_clouds.h"
#include "support/sample_files.h"

namespace pcl::lodd::test {
namespace {

TEST(HoleFilling, KeepsTheInputFirstAndInterpolatesColoursAndNormals) {
  const auto cloud = cloudOf<PointXYZRGBNormal>(plate(20000));
  for (PointXYZRGBNormal& point : *cloud) {
    point.r = static_cast<std::uint8_t>(250 * point.x);
    point.normal_z = point.y > 0.5F ? 1 : -1;
  }
  LoDDHoleFilling<PointXYZRGBNormal> filling;
  PointCloud<PointXYZRGBNormal> output;
  filling.setInputCloud(cloud);
  filling.fill(output);
  EXPECT_EQ(filling.getFilling().patches.size(), 3U);
  EXPECT_NEAR(output.size(), 20000, 300);
  for (std::size_t i = 0; i < output.size(); ++i) {
    ASSERT_TRUE(i >= cloud->size() || output[i].getVector3fMap() == (*cloud)[i].getVector3fMap());
    ASSERT_NEAR(output[i].r, 250 * output[i].x, 4);
    ASSERT_NEAR(std::abs(output[i].normal_z), 1, 1e-6);
  }
}

TEST(ClusterExtraction, PartsBallsThatARodJoinsAndKeepsASmallObjectApart) {
  Random random(1);
  Points3 points;
  while (points.size() < 6000) {
    const Eigen::Vector3d p{random.uniform(-1, 1), random.uniform(-1, 1), random.uniform(-1, 1)};
    if (p.norm() < 1) points.push_back(p + Eigen::Vector3d(points.size() < 3000 ? 0 : 2.5, 0, 0));
  }
  for (int i = 0; i < 10; ++i) points.emplace_back(0.8 + 0.1 * i, 0, 0);
  for (int i = 0; i < 8; ++i) points.emplace_back(9, 0.01 * i, 0);
  LoDDClusterExtraction<PointXYZ> extraction;
  std::vector<PointIndices> objects;
  extraction.setInputCloud(cloudOf(points));
  extraction.setClusterTolerance(0.2);
  extraction.setMinPoints(2);
  extraction.extract(objects);
  ASSERT_EQ(objects.size(), 3U);
  EXPECT_NEAR(objects[0].indices.size(), 3005, 5);
  EXPECT_EQ(objects[2].indices.size(), 8U);
  extraction.setMinClusterSize(10);
  extraction.extract(objects);
  EXPECT_EQ(objects.size(), 2U);
  extraction.setRatio(1e-9);
  extraction.extract(objects);
  EXPECT_EQ(objects.size(), 1U);
}

/// Big-endian doubles at odd offsets, z first, in rows with padding after them.
PCLPointCloud2 oddMessage(const Points3& points) {
  PCLPointCloud2 message;
  message.fields = {{"ring", 0, PCLPointField::UINT8, 1},
                    {"z", 1, PCLPointField::FLOAT64, 1},
                    {"y", 9, PCLPointField::FLOAT64, 1},
                    {"x", 17, PCLPointField::FLOAT64, 1}};
  message.is_bigendian = 1;
  message.height = 2;
  message.width = points.size() / 2;
  message.point_step = 25;
  message.row_step = 25 * message.width + 7;
  for (std::size_t i = 0; i < 2 * std::size_t{message.width}; ++i) {
    const std::string bytes = (i == message.width ? "paddingR" : "R") +
                              bytesOf(points[i].z(), true) + bytesOf(points[i].y(), true) +
                              bytesOf(points[i].x(), true);
    message.data.insert(message.data.end(), bytes.begin(), bytes.end());
  }
  return message;
}

TEST(LabelCloud, TakesAnyLayoutAndAddsFieldsThatPclReads) {
  const Points3 points = plate(10000);
  const LabelledCloud odd = labelCloud(oddMessage(points));
  ASSERT_EQ(odd.loops.size(), 4U);
  EXPECT_EQ(odd.outlines[1][0], points[odd.loops[1].indices[0]]);
  EXPECT_EQ(odd.boundary.data.at(0), 'R');

  PCLPointCloud2 message;
  toPCLPointCloud2(*cloudOf<PointXYZI>(points), message);
  const LabelledCloud plain = labelCloud(labelCloud(message).labelled);
  PointCloud<LoDDBoundary> labels;
  fromPCLPointCloud2(plain.labelled, labels);
  EXPECT_EQ(plain.labelled.fields.size(), 7U);
  EXPECT_EQ(labels[plain.loops[2].indices[0]].lodd_loop, 2);
  EXPECT_EQ(std::count_if(labels.begin(), labels.end(),
                          [](const LoDDBoundary& p) { return p.lodd_loop >= 0; }),
            plain.boundary.width);
}

TEST(LabelCloud, TakesASingleRowOfZerosForAMissingReturnUnlessItIsOnTheSurface) {
  for (const double height : {0, 2}) {
    Points3 points = lifted(gridSquare(30, 30));
    for (Eigen::Vector3d& point : points) point.z() = height;
    points[0].setZero();
    PCLPointCloud2 message;
    toPCLPointCloud2(*cloudOf(points), message);
    PointCloud<LoDDBoundary> labels;
    fromPCLPointCloud2(labelCloud(message).labelled, labels);
    EXPECT_EQ(labels[0].lodd_class,
              static_cast<int>(height > 0 ? PointClass::invalid : PointClass::rim));
  }
}

TEST(Feature, TakesRowsOfZerosAsItTakesNaN) {
  const Points3 frame = depthFrame(60, 40, [](int column, int row) {
    return std::hypot(column - 30, row - 20) < 8 ? NAN : 2 + 0.01 * column;
  });
  const auto classes_of = [&](float missing, Method method, bool apart) {
    const auto cloud = cloudOf(frame);
    for (PointXYZ& point : *cloud) {
      if (std::isnan(point.z)) point = {missing, missing, missing};
    }
    LoDDBoundaryEstimation<PointXYZ, LoDDBoundary> estimation;
    estimation.setInputCloud(apart ? cloud->makeShared() : cloud);
    estimation.setSearchSurface(cloud);
    estimation.setMethod(method);
    PointCloud<LoDDBoundary> labels;
    estimation.compute(labels);
    std::vector<int> classes;
    for (const LoDDBoundary& label : labels) classes.push_back(label.lodd_class);
    return classes;
  };
  for (const Method method : {Method::automatic, Method::lodd}) {
    for (const bool apart : {false, true}) {
      const std::vector<int> classes = classes_of(0, method, apart);
      EXPECT_EQ(classes.at(20 * 60 + 30), static_cast<int>(PointClass::invalid));
      EXPECT_EQ(classes, classes_of(NAN, method, apart));
    }
  }
}

TEST(LabelCloud, RefusesAMalformedCloud) {
  const std::vector<void (*)(PCLPointCloud2&)> faults = {
      [](PCLPointCloud2& m) { m.data.pop_back(); },
      [](PCLPointCloud2& m) { m.width = 0; },
      [](PCLPointCloud2& m) { m.height = UINT32_MAX; },
      [](PCLPointCloud2& m) { m.point_step = 0; },
      [](PCLPointCloud2& m) { m.row_step = 3; },
      [](PCLPointCloud2& m) { m.fields.pop_back(); },
      [](PCLPointCloud2& m) { m.fields[1].offset = UINT32_MAX; },
      [](PCLPointCloud2& m) { m.fields[1].datatype = 0; }};
  for (const auto fault : faults) {
    PCLPointCloud2 message = oddMessage(plate(50));
    fault(message);
    EXPECT_THROW(labelCloud(message), std::invalid_argument);
  }
}

}  // namespace
}  // namespace pcl::lodd::test
