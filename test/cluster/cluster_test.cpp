#include <gtest/gtest.h>
#include <pcl/lodd/cluster.h>
#include <pcl/lodd/detect.h>

#include <set>

#include "paper/cluster/agreement.h"
#include "paper/cluster/density_peaks.h"
#include "support/shapes.h"

namespace pcl::lodd::test {
namespace {

/// Rows of `count` blobs, far apart for their spread, dealt in turn.
Matrix<double> blobs(int count, int dimensions, std::vector<int>& truth) {
  Random random(1);
  Matrix<double> points(200 * count, dimensions);
  for (int row = 0; row < points.rows(); ++row) {
    truth.push_back(row % count);
    for (int axis = 0; axis < dimensions; ++axis) {
      points(row, axis) = random.normal() + (axis % count == row % count ? 15 : 0);
    }
  }
  return points;
}

TEST(Cluster, KMeansAndDbscanRecoverSeparateBlobs) {
  for (const int dimensions : {3, 9}) {
    std::vector<int> truth;
    Matrix<double> points = blobs(3, dimensions, truth);
    points.col(0) *= 1000;
    points(0, 0) = NAN;
    ClusterOptions options;
    options.clusters = 3;
    const std::vector<int> labels = cluster(points, options);
    EXPECT_EQ(labels[0], -1);
    EXPECT_DOUBLE_EQ(detail::compareLabels(labels, truth).accuracy, 599 / 600.0);
    options.algorithm = ClusterOptions::Algorithm::dbscan;
    EXPECT_GT(detail::compareLabels(cluster(points, options), truth).accuracy, 0.95);
  }
}

TEST(Cluster, PeelingPartsSquaresThatABridgeJoins) {
  Points2 places = gridSquare(21, 21);
  for (const Eigen::Vector2d& p : gridSquare(21, 21)) places.emplace_back(p.x() + 1.5, p.y());
  for (int i = 1; i < 10; ++i) places.emplace_back(1 + 0.05 * i, 0.5);
  ClusterOptions options{ClusterOptions::Algorithm::dbscan, 0, 0.06, 3, false, false, {}};
  const auto clusters = [&] {
    const std::vector<int> labels = cluster(matrixOf(lifted(places)).leftCols(2), options);
    return std::set(labels.begin(), labels.end());
  };
  EXPECT_EQ(clusters(), std::set{0});
  options.peel = true;
  options.detector.method = Method::lodd;
  options.detector.ratio = 0.2;
  EXPECT_EQ(clusters(), (std::set{0, 1}));
}

TEST(Cluster, SeedsOnePeakInEachBlob) {
  std::vector<int> truth;
  const Matrix<double> seeds = detail::densityPeaks(blobs(4, 4, truth), 4);
  EXPECT_GT(seeds.colwise().maxCoeff().minCoeff(), 13);
}

TEST(Cluster, RefusesMoreClustersThanRows) {
  ClusterOptions options;
  options.clusters = 6;
  EXPECT_THROW(cluster(Matrix<double>::Identity(5, 5), options), std::invalid_argument);
}

TEST(Agreement, MatchesLabelsOneToOneAndNotGreedily) {
  // The counts are [3 2; 2 0]: taking the 3 first would get 3 right, and the best is 4.
  const detail::Agreement agreement =
      detail::compareLabels({0, 0, 0, 0, 0, 1, 1}, {0, 0, 0, 1, 1, 0, 0});
  EXPECT_DOUBLE_EQ(agreement.accuracy, 4 / 7.0);
  // One labelling refines the other: I = ln 2, and the entropies are ln 2 and ln 4.
  EXPECT_NEAR(detail::compareLabels({0, 1, 2, 3}, {5, 5, 9, 9}).nmi, std::sqrt(0.5), 1e-12);
}

TEST(Split, TrainsOnTheLowestScores) {
  std::vector<int> truth;
  const Matrix<double> points = blobs(2, 6, truth);
  const Split sets = split(points, 0.75);
  const std::vector<float> scores = detect(points).scores;
  ASSERT_EQ(sets.train.size(), 300U);
  ASSERT_EQ(sets.test.size(), 100U);
  for (const int row : sets.test) {
    EXPECT_TRUE(std::all_of(sets.train.begin(), sets.train.end(),
                            [&](int other) { return scores[other] < scores[row]; }));
  }
}

}  // namespace
}  // namespace pcl::lodd::test
