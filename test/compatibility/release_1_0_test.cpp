// A program as it was written for release 1.0. Later releases must compile and pass it unchanged.
#include <gtest/gtest.h>
#include <pcl/features/lodd_boundary.h>
#include <pcl/lodd/cluster.h>
#include <pcl/lodd/cluster_extraction.h>
#include <pcl/lodd/detect.h>
#include <pcl/lodd/hole_filling.h>
#include <pcl/lodd/kdtree.h>

#include "support/pcl_clouds.h"
#include "support/shapes.h"

namespace pcl::lodd::test {
namespace {

static_assert(static_cast<int>(Method::ldiv) == 7 && static_cast<int>(LoopKind::rim) == 1);
static_assert(static_cast<int>(PointClass::hole) == 2 &&
              static_cast<int>(PointClass::invalid) == 5);

TEST(Release1, StructsAreStillFilledInTheirFirstOrder) {
  const Options options{Method::automatic, 20, 0.1, 0.5, 0, 0.17, 2, 1, 1, nullptr};
  const Matrix<double> points = matrixOf(plate(20000));
  const Result found = detect(points, options, Sensor{{0, 0, 1}, 0});
  ASSERT_EQ(found.loops.size(), 3U);  // The narrowest hole is below the least diameter.
  const Loop& hole = found.loops[1];
  const Result kept{found.scores,
                    found.classes,
                    found.loop_ids,
                    {Loop{hole.id, hole.kind, hole.closed, hole.indices, hole.center, hole.normal,
                          hole.diameter, hole.perimeter, hole.area}},
                    found.ratio,
                    found.note};
  const Filling filling = fill(points, kept.loops, FillOptions{{1}, 1, 1});
  ASSERT_EQ(filling.patches.size(), 1U);
  const HolePatch patch{filling.patches[0].loop_id, filling.patches[0].points,
                        filling.patches[0].border};
  EXPECT_EQ(patch.loop_id, 1);
  EXPECT_NEAR(patch.points.size(), 20000 * M_PI * 0.14 * 0.14, 150);
  EXPECT_TRUE(filling.skipped.empty());

  const ClusterOptions clustering{
      ClusterOptions::Algorithm::kmeans, 2, 0, 5, true, true, Options()};
  EXPECT_EQ(cluster(points.topRows(300), clustering).size(), 300U);
  const Split sets = split(points.topRows(300), 0.9, Options());
  EXPECT_EQ(sets.train.size() + sets.test.size(), 300U);
}

TEST(Release1, TheClassesKeepTheirMembers) {
  const auto cloud = cloudOf(plate(20000));
  LoDDBoundaryEstimation<PointXYZ, LoDDBoundary> lodd;
  lodd.setMethod(lodd.getMethod());
  lodd.setWeight(lodd.getWeight());
  lodd.setNumberOfClusters(lodd.getNumberOfClusters());
  lodd.setMinHoleDiameter(lodd.getMinHoleDiameter());
  lodd.setMaxHoleDiameter(lodd.getMaxHoleDiameter());
  lodd.setSensitivity(lodd.getSensitivity());
  lodd.setNumberOfThreads(lodd.getNumberOfThreads());
  lodd.setSearchMethod(std::make_shared<search::LoDDKdTree<PointXYZ>>());
  lodd.setInputCloud(cloud);
  PointCloud<LoDDBoundary> labels;
  lodd.compute(labels);
  ASSERT_EQ(lodd.getLoops().size(), 4U) << lodd.getNote();
  const LoDDBoundary& label = labels[lodd.getLoops()[1].indices[0]];
  EXPECT_TRUE(label.lodd_class == 2 && label.lodd_loop == 1 && label.lodd_score >= 0);
  lodd.setRatio(lodd.getRatio());
  EXPECT_EQ(lodd.getMethod(), Method::lodd);

  LoDDHoleFilling<PointXYZ> filling;
  filling.setInputCloud(cloud);
  filling.setHoleIds(filling.getHoleIds());
  filling.setMaxHoleDiameter(filling.getMaxHoleDiameter());
  filling.setDetector(filling.getDetector());
  PointCloud<PointXYZ> filled;
  filling.fill(filled);
  EXPECT_EQ(filling.getFilling().patches.size(), 3U);

  LoDDClusterExtraction<PointXYZ> extraction;
  extraction.setInputCloud(cloudOf(lifted(gridSquare(30, 30))));
  extraction.setClusterTolerance(extraction.getClusterTolerance() + 0.2);
  extraction.setMinPoints(extraction.getMinPoints());
  extraction.setMinClusterSize(extraction.getMinClusterSize());
  extraction.setMaxClusterSize(extraction.getMaxClusterSize());
  extraction.setRatio(extraction.getRatio());
  extraction.setDetector(extraction.getDetector());
  std::vector<PointIndices> objects;
  extraction.extract(objects);
  EXPECT_EQ(objects.size(), 1U);
}

}  // namespace
}  // namespace pcl::lodd::test
