#include <gtest/gtest.h>
#include <pcl/features/lodd_boundary.h>
#include <pcl/lodd/detect.h>
#include <pcl/lodd/kdtree.h>
#include <pcl/search/kdtree.h>
#include <pcl/search/organized.h>

#include <atomic>
#include <thread>

#include "core/points.h"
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

/// Counts its queries. It finds the k nearest after the first `skip`, or nothing if it `fails`.
struct CountingSearch : search::LoDDKdTree<PointXYZ> {
  int nearestKSearch(const PointXYZ& point, int k, Indices& found,
                     std::vector<float>& squared) const override {
    ++queries;
    LoDDKdTree::nearestKSearch(point, fails ? 0 : k + skip, found, squared);
    found.erase(found.begin(), found.begin() + (fails ? 0 : skip));
    return static_cast<int>(found.size());
  }
  mutable std::atomic<int> queries{0};
  int skip = 0;
  bool fails = false;
};

TEST(Feature, SharesItsDefaultSearch) {
  const auto cloud = cloudOf(plate(5000));
  Estimation estimation;
  const auto tree =
      std::dynamic_pointer_cast<search::KdTree<PointXYZ>>(estimation.getSearchMethod());
  ASSERT_TRUE(std::dynamic_pointer_cast<search::LoDDKdTree<PointXYZ>>(tree));
  estimation.setInputCloud(cloud);
  computed(estimation);
  ASSERT_EQ(estimation.getSearchMethod(), tree);
  ASSERT_EQ(tree->getInputCloud(), cloud);
  Indices found;
  std::vector<float> squared;
  ASSERT_EQ(tree->nearestKSearch((*cloud)[7], 3, found, squared), 3);
  EXPECT_EQ(found[2], byDistance(rowsOf(*cloud), rowsOf(*cloud).row(7))[2].second);
  Estimation copy = estimation;
  computed(copy);
  EXPECT_NE(copy.getSearchMethod(), tree);
}

TEST(SearchIndex, IsBuiltOnceForTheDetectorAndForQueries) {
  const auto cloud = cloudOf(plate(2000));
  int readings = 0;
  const detail::SearchIndex index([&] { return ++readings, detail::rowsOf(*cloud); }, std::nullopt);
  const detail::Points points{MatrixRef<float>(detail::rowsOf(*cloud))};
  const auto tree = index.treeOf(points);
  index.build();
  EXPECT_EQ(index.treeOf(points), tree);
  EXPECT_EQ(readings, 0);
  EXPECT_TRUE(index.isCurrent(detail::rowsOf(*cloud)));
  (*cloud)[1234].z += 0.001F;
  EXPECT_FALSE(index.isCurrent(detail::rowsOf(*cloud)));
}

TEST(Feature, SeesACloudThatWasChangedInPlace) {
  const auto cloud = cloudOf(plate(20000));
  Estimation estimation;
  estimation.setInputCloud(cloud);
  computed(estimation);
  ASSERT_EQ(estimation.getLoops().size(), 4U);
  Random random(3);
  *cloud = *cloudOf(sphere(static_cast<int>(cloud->size()), random));
  computed(estimation);
  EXPECT_TRUE(estimation.getLoops().empty());
}

TEST(Feature, RunsTheUsersSearchForEveryScoreThatCounts) {
  const auto cloud = cloudOf(plate(3000));
  for (const Method method :
       {Method::automatic, Method::lodd, Method::alodd, Method::border, Method::dcm}) {
    Estimation estimation;
    estimation.setInputCloud(cloud);
    estimation.setMethod(method);
    const auto built_in = computed(estimation);
    const auto search = std::make_shared<CountingSearch>();
    estimation.setSearchMethod(search);
    const auto differing = [&] {
      const auto output = computed(estimation);
      std::size_t count = 0;
      for (std::size_t i = 0; i < cloud->size(); ++i) {
        count += std::abs(output.at(i).lodd_score - built_in[i].lodd_score) > 1e-4 ? 1 : 0;
      }
      return count;
    };
    EXPECT_EQ(differing(), 0U);
    search->skip = 10;
    EXPECT_GT(differing(), cloud->size() / 2);
    search->fails = true;
    EXPECT_TRUE(computed(estimation).empty());
    EXPECT_NE(estimation.getNote().find("search failed"), std::string::npos);
  }
}

TEST(Feature, RunsNoSearchWhoseScoresWouldBeThrownAway) {
  for (const Method method : {Method::automatic, Method::lodd}) {
    const auto cloud = cloudOf(plate(20000));
    const auto search = std::make_shared<CountingSearch>();
    LoDDBoundaryEstimation<PointXYZ, Boundary> estimation;
    estimation.setInputCloud(cloud);
    estimation.setSearchMethod(search);
    estimation.setRatio(0.04);
    estimation.setMethod(method);
    PointCloud<Boundary> output;
    estimation.compute(output);
    EXPECT_EQ(estimation.getLoops().size(), 4U);
    EXPECT_EQ(search->queries, method == Method::lodd ? cloud->size() : 0);
  }
}

TEST(Feature, LetsASubclassSearchForNeighbours) {
  struct Subclass : Estimation {
    void computeFeature(PointCloudOut& output) override {
      std::vector<float> squared;
      searchForNeighbors(7, search_parameter_, found, squared);
      Estimation::computeFeature(output);
    }
    Indices found;
  } estimation;
  const auto cloud = cloudOf(plate(3000));
  estimation.setInputCloud(cloud);
  EXPECT_EQ(computed(estimation).size(), cloud->size());
  ASSERT_EQ(estimation.found.size(), 20U);
  EXPECT_EQ(estimation.found[19], byDistance(rowsOf(*cloud), rowsOf(*cloud).row(7))[19].second);
}

TEST(Feature, TracesTheSurfaceIndicesAlone) {
  Points3 points = plate(20000);
  const std::size_t top = points.size();
  for (const Eigen::Vector3d& floor : lifted(gridSquare(60, 60)))
    points.emplace_back(4 * floor - Eigen::Vector3d(1, 1, 1));
  std::rotate(points.begin(), points.begin() + top, points.end());
  const auto inliers = std::make_shared<PointIndices>();
  for (std::size_t row = points.size() - top; row < points.size(); ++row)
    inliers->indices.push_back(row);
  const auto cloud = cloudOf(points);
  LoDDBoundaryEstimation<PointXYZ, Boundary> estimation;
  estimation.setInputCloud(cloud);
  estimation.setSurfaceIndices(inliers);
  PointCloud<Boundary> output;
  estimation.compute(output);
  ASSERT_EQ(output.size(), points.size());
  ASSERT_EQ(estimation.getLoops().size(), 4U);
  EXPECT_NEAR(estimation.getLoops()[0].area, 1, 0.03);
  for (const int row : estimation.getLoops()[0].indices) {
    ASSERT_TRUE(row >= inliers->indices[0] && output[row].boundary_point != 0);
  }
  Options options;
  options.surface_indices = detail::asInts(inliers->indices);
  const Result result = detect(MatrixRef<float>(detail::rowsOf(*cloud)), options);
  EXPECT_EQ(result.loops.at(0).indices, estimation.getLoops()[0].indices);
  EXPECT_EQ(result.classes[0], PointClass::invalid);

  estimation.setSurfaceIndices(nullptr);
  estimation.compute(output);
  EXPECT_NEAR(estimation.getLoops().at(0).area, 16, 0.1);
  estimation.setSurfaceIndices(std::make_shared<Indices>(1, -1));
  estimation.compute(output);
  EXPECT_TRUE(output.empty());
}

TEST(Feature, GivesABoxsFacesAsPlanesWithTheirInliers) {
  Random random(4);
  const auto cloud = cloudOf(cube(20000, random));
  cloud->header.frame_id = "part";
  LoDDBoundaryEstimation<PointXYZ, Boundary> estimation;
  estimation.setInputCloud(cloud);
  estimation.setFaces(true);
  PointCloud<Boundary> output;
  estimation.compute(output);
  EXPECT_EQ(estimation.getCreases().size(), 12U);
  std::vector<PointIndices> inliers;
  std::vector<ModelCoefficients> models;
  estimation.getFaces(inliers, models);
  ASSERT_EQ(estimation.getFaces().size(), 6U);
  for (std::size_t face = 0; face < 6; ++face) {
    ASSERT_EQ(models.at(face).values.size(), 4U);
    EXPECT_EQ(inliers.at(face).header.frame_id, "part");
    EXPECT_NEAR(inliers[face].indices.size(), 20000 / 6.0, 250);
    for (const int row : inliers[face].indices) {
      ASSERT_NEAR(Eigen::Vector4f(models[face].values.data()).dot((*cloud)[row].getVector4fMap()),
                  0, 0.02);
    }
  }
}

TEST(Progress, RisesToOneThroughEveryStageOnTheCallersThread) {
  std::vector<double> shares;
  Options options;
  options.progress = [&, caller = std::this_thread::get_id()](double share) {
    ASSERT_EQ(std::this_thread::get_id(), caller);
    shares.push_back(share);
  };
  detect(matrixOf(plate(20000)), options);
  ASSERT_GT(shares.size(), 2U);
  EXPECT_TRUE(std::is_sorted(shares.begin(), shares.end()) && shares[0] >= 0 && shares[0] < 0.6);
  EXPECT_EQ(shares.back(), 1);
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
    const auto truth =
        byDistance(rowsOf(*cloud)(*even, Eigen::indexing::all), rowsOf(*cloud).row(query));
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

TEST(Feature, CropsWhateverItsSearchIs) {
  const auto cloud = cloudOf(plate(10000));
  for (const bool own_search : {true, false}) {
    Estimation estimation;
    estimation.setInputCloud(cloud);
    if (!own_search) estimation.setSearchMethod(std::make_shared<search::KdTree<PointXYZ>>());
    estimation.setBox(Eigen::AlignedBox3d(Eigen::Vector3d(0, 0, -1), Eigen::Vector3d(0.5, 1, 1)));
    estimation.setRangeLimits(0.1, 2);
    const auto output = computed(estimation);
    ASSERT_EQ(output.size(), cloud->size());
    for (std::size_t row = 0; row < cloud->size(); ++row) {
      const bool kept = (*cloud)[row].x <= 0.5 && (*cloud)[row].getVector3fMap().norm() >= 0.1;
      ASSERT_EQ(std::isfinite(output[row].lodd_score), kept) << row;
    }
    EXPECT_EQ(estimation.getLoops().size(), 3U);
  }
}

}  // namespace
}  // namespace pcl::lodd::test
