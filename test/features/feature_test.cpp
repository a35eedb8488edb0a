#include <gtest/gtest.h>
#include <pcl/features/lodd_boundary.h>
#include <pcl/lodd/kdtree.h>
#include <pcl/search/organized.h>

#include "support/pcl_clouds.h"
#include "support/reference.h"

namespace pcl::lodd::test {
namespace {

using Estimation = LoDDBoundaryEstimation<PointXYZ, LoDDBoundary>;

PointCloud<LoDDBoundary> computed(Estimation& estimation) {
  PointCloud<LoDDBoundary> output(3, 1);
  estimation.compute(output);
  return output;
}

Matrix<double> rowsOf(const PointCloud<PointXYZ>& cloud) {
  return detail::rowsOf(cloud).cast<double>();
}

TEST(Feature, ReplacesBoundaryEstimationThroughABasePointer) {
  const auto cloud = cloudOf<PointXYZRGB>(plate(20000));
  const auto estimation = std::make_shared<LoDDBoundaryEstimation<PointXYZRGB, Boundary>>();
  const Feature<PointXYZRGB, Boundary>::Ptr feature = estimation;
  feature->setInputCloud(cloud);
  for (int call = 0; call < 2; ++call) {
    PointCloud<Boundary> output;
    feature->compute(output);
    ASSERT_EQ(estimation->getLoops().size(), 4U);
    std::size_t on_loops = 0;
    for (const Loop& loop : estimation->getLoops()) {
      for (const int row : loop.indices) on_loops += output[row].boundary_point;
    }
    EXPECT_GT(on_loops, 300U);
    EXPECT_EQ(std::count_if(output.begin(), output.end(),
                            [](const Boundary& p) { return p.boundary_point != 0; }),
              on_loops);
  }
}

TEST(Feature, GivesTheLoopsOfTheCloudAsItWasWhenComputed) {
  const auto cloud = cloudOf(plate(20000));
  LoDDBoundaryEstimation<PointXYZ, Boundary> estimation;
  PointCloud<Boundary> output;
  estimation.setInputCloud(cloud);
  estimation.setRatio(0.04);
  estimation.compute(output);
  cloud->clear();
  EXPECT_EQ(estimation.getLoops().size(), 4U);
}

TEST(Feature, ScoresAsTheReferenceDoesWithEverySearch) {
  Random random(1);
  const auto cloud = cloudOf(depthFrame(40, 30, [&](int column, int row) {
    return column == row ? NAN : 2 + 0.02 * random.normal();
  }));
  cloud->width = 40;
  cloud->height = 30;
  cloud->is_dense = false;
  cloud->header.frame_id = "camera";
  const Matrix<double> points = rowsOf(*cloud);
  const std::vector<Estimation::KdTreePtr> searches = {
      nullptr, std::make_shared<search::KdTree<PointXYZ>>(false),
      std::make_shared<search::OrganizedNeighbor<PointXYZ>>(),
      std::make_shared<search::LoDDKdTree<PointXYZ>>()};
  for (const auto& search : searches) {
    for (const double radius : {0.0, 0.2}) {
      Estimation estimation;
      estimation.setInputCloud(cloud);
      estimation.setSearchMethod(search);
      estimation.setRatio(0.1);
      estimation.setKSearch(radius > 0 ? 0 : 12);
      estimation.setRadiusSearch(radius);
      const auto output = computed(estimation);
      EXPECT_TRUE(output.width == 40 && output.height == 30 && output.header.frame_id == "camera" &&
                  !output.is_dense);
      for (int row = 0; row < points.rows(); ++row) {
        ASSERT_EQ(output[row].lodd_class == static_cast<int>(PointClass::invalid), row % 41 == 0);
        if (row % 41 == 0) continue;
        ASSERT_NEAR(output[row].lodd_score, referenceLodd(points, points.row(row), 12, 0.5, radius),
                    1e-4)
            << row;
      }
    }
  }
}

TEST(Feature, AnswersForIndicesAgainstTheWholeCloud) {
  Estimation estimation;
  estimation.setInputCloud(cloudOf(plate(20000)));
  const auto whole = computed(estimation);
  const Indices some = {5, estimation.getLoops()[1].indices[0], 3};
  estimation.setIndices(std::make_shared<Indices>(some));
  const auto part = computed(estimation);
  ASSERT_EQ(part.size(), 3U);
  for (std::size_t i = 0; i < 3; ++i) EXPECT_EQ(part[i].lodd_score, whole[some[i]].lodd_score);
  EXPECT_EQ(part[1].lodd_loop, 1);
}

TEST(Feature, JudgesQueriesByTheSearchSurface) {
  const auto surface = cloudOf(plate(20000));
  const auto queries = cloudOf({{0.6, 0.15, 0}, {0.3, 0.68 + 0.14, 0}});
  Estimation estimation;
  estimation.setInputCloud(queries);
  estimation.setSearchSurface(surface);
  const auto output = computed(estimation);
  EXPECT_EQ(output[0].lodd_class, static_cast<int>(PointClass::interior));
  EXPECT_EQ(output[1].lodd_class, static_cast<int>(PointClass::hole));
  EXPECT_NEAR(output[1].lodd_score, referenceLodd(rowsOf(*surface), rowsOf(*queries).row(1), 20),
              1e-4);
}

TEST(Feature, GivesAnEmptyOutputForBadParameters) {
  const std::vector<void (*)(Estimation&)> mistakes = {
      [](Estimation& e) { e.setKSearch(-1); },
      [](Estimation& e) { e.setRatio(2); },
      [](Estimation& e) { e.setRadiusSearch(-1); },
      [](Estimation& e) { e.setKSearch(10), e.setRadiusSearch(1); },
      [](Estimation& e) { e.setInputCloud(cloudOf({})); },
      [](Estimation& e) { e.setIndices(std::make_shared<Indices>(1, 99999)); }};
  for (const auto mistake : mistakes) {
    Estimation estimation;
    estimation.setInputCloud(cloudOf(plate(3000)));
    ASSERT_FALSE(computed(estimation).empty());
    mistake(estimation);
    EXPECT_TRUE(computed(estimation).empty());
    EXPECT_TRUE(estimation.getLoops().empty());
    EXPECT_FALSE(estimation.getNote().empty());
  }
}

TEST(KdTree, AnswersAsBruteForceDoesWithinItsIndices) {
  Random random(2);
  Points3 points = sphere(300, random);
  points[2] = points[4];
  points[6].x() = NAN;
  const auto cloud = cloudOf(points);
  const auto even = std::make_shared<Indices>();
  for (int row = 0; row < 300; row += 2) even->push_back(row);
  const search::KdTree<PointXYZ>::Ptr tree = std::make_shared<search::LoDDKdTree<PointXYZ>>();
  tree->setInputCloud(cloud, even);
  Indices found;
  std::vector<float> squared;
  for (const int query : {1, 2, 17}) {
    const auto truth = byDistance(rowsOf(*cloud)(*even, Eigen::all), rowsOf(*cloud).row(query));
    ASSERT_EQ(tree->nearestKSearch((*cloud)[query], 1000, found, squared), 149);
    for (std::size_t i = 0; i < truth.size(); ++i) {
      EXPECT_EQ(found[i], 2 * truth[i].second);
      EXPECT_NEAR(std::sqrt(squared[i]), truth[i].first, 1e-6);
    }
    EXPECT_EQ(
        tree->radiusSearch((*cloud)[query], (truth[9].first + truth[10].first) / 2, found, squared),
        10);
    EXPECT_EQ(tree->radiusSearch((*cloud)[query], 5, found, squared, 3), 3);
  }
}

}  // namespace
}  // namespace pcl::lodd::test
