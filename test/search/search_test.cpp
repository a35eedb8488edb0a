#include <gtest/gtest.h>

#include <map>

#include "paper/search/dense_search.h"
#include "support/reference.h"
#include "support/shapes.h"

namespace pcl::lodd::test {
namespace {

std::map<std::string, Points3> awkwardClouds() {
  Random random(3);
  std::map<std::string, Points3> clouds = {{"sphere", sphere(900, random)},
                                           {"grid with ties", lifted(gridSquare(33, 17))},
                                           {"fewer than k", sphere(7, random)}};
  for (int i = 0; i < 800; ++i) {
    clouds["line"].emplace_back(i, 2 * i, 0);
    clouds["copies"].push_back(clouds["sphere"][random.below(150)]);
    clouds["uneven"].push_back(random.normal3() * std::pow(10, random.uniform(-6, 2)));
    clouds["one far point"].push_back(i == 400 ? Eigen::Vector3d(1e9, 0, 0) : random.normal3());
    clouds["invalid"].push_back(random.normal3() * (i % 7 == 0 ? NAN : i % 11 == 0 ? INFINITY : 1));
  }
  // Where the density changes, a leaf's first candidates serve only some of its points.
  for (int i = 0; i < 3000; ++i) {
    clouds["fading"].emplace_back(std::pow(random.uniform(), 3), random.uniform(), 0);
  }
  return clouds;
}

void expectExact(const Matrix<double>& points, const detail::NeighbourGraph& graph, std::size_t k,
                 double tolerance) {
  ASSERT_EQ(graph.k, std::min<std::size_t>(k, points.rows() - 1));
  for (int i = 0; i < points.rows(); ++i) {
    const auto truth = byDistance(points, points.row(i));
    for (std::size_t j = 0; j < graph.k; ++j) {
      ASSERT_NEAR((points.row(graph.of(i)[j]) - points.row(i)).norm(), truth[j + 1].first,
                  tolerance * truth[j + 1].first);
      ASSERT_NEAR(graph.distance(i, j), truth[j + 1].first, tolerance * truth[j + 1].first);
      ASSERT_EQ(std::count(graph.of(i), graph.of(i) + graph.k, graph.of(i)[j]), 1);
    }
  }
}

TEST(PointTree, FindsWhatBruteForceFindsOnEveryInstructionSet) {
  for (const auto& [name, cloud] : awkwardClouds()) {
    SCOPED_TRACE(name);
    const Matrix<float> rows = matrixOf(cloud).cast<float>();
    const detail::Points points{MatrixRef<float>(rows)};
    const detail::PointTree tree(points);
    for (const std::size_t k : {1, 6, 13, 20, 150}) {
      const detail::NeighbourGraph best = graphOf(tree, k);
      expectExact(detail::DistinctRows(points, tree).points, best, k, 1e-6);
      forEachSimdTarget(
          [&](const char* target) { EXPECT_EQ(graphOf(tree, k).indices, best.indices) << target; });
    }
  }
}

TEST(PointTree, GivesTiesToTheLowerIdForOneQueryAsForAll) {
  const Matrix<float> rows = matrixOf(lifted(gridSquare(65, 17))).cast<float>();
  const detail::Points points{MatrixRef<float>(rows)};
  const detail::PointTree tree(points);
  std::vector<detail::Neighbour> alone;
  for (const std::size_t k : {3, 7, 11, 20}) {
    const detail::NeighbourGraph graph = graphOf(tree, k);
    for (detail::PointId id = 0; id < tree.size(); ++id) {
      std::vector<detail::Neighbour> all;
      for (detail::PointId other = 0; other < tree.size(); ++other) {
        all.push_back({(tree.position(other) - tree.position(id)).squaredNorm(), other});
      }
      std::partial_sort(all.data(), &all[k + 1], all.data() + all.size());
      tree.nearest(tree.position(id), k + 1, alone);
      for (std::size_t j = 1; j <= k; ++j) {
        ASSERT_EQ(alone[j].id, all[j].id);
        ASSERT_EQ(std::count(graph.of(id), graph.of(id) + k, all[j].id), 1);
      }
    }
  }
}

TEST(PointTree, GivesEachValidRowOneUniquePointAtItsPosition) {
  for (const auto& [name, cloud] : awkwardClouds()) {
    const Matrix<double> rows = matrixOf(cloud);
    const detail::Points points{MatrixRef<double>(rows)};
    const detail::PointTree tree(points);
    const detail::DistinctRows unique(points, tree);
    EXPECT_EQ(tree.size(), detail::DistinctRows(rows).size()) << name;
    for (std::size_t row = 0; row < cloud.size(); ++row) {
      ASSERT_EQ(unique.of_row[row] >= 0, cloud[row].allFinite()) << name;
      EXPECT_TRUE(unique.of_row[row] < 0 || tree.position(unique.of_row[row]) == points.local(row))
          << name;
    }
  }
}

TEST(DenseSearch, FindsWhatBruteForceFindsOnEveryInstructionSet) {
  Random random(5);
  for (const int dimensions : {2, 10, 130}) {
    Matrix<double> points(450, dimensions);
    for (double& value : points.reshaped()) value = random.normal();
    // Ties, and a tight cluster so far off that single precision cannot tell its points apart.
    points.topRows(150) = points.topRows(150).array().round();
    points.bottomRows(100) = 1e4 + 1e-5 * points.bottomRows(100).array();
    const Matrix<double> distinct = detail::DistinctRows(points).points;
    forEachSimdTarget([&](const char* target) {
      SCOPED_TRACE(target);
      expectExact(distinct, detail::nearestOtherRows(distinct, 15), 15, 1e-12);
    });
  }
}

}  // namespace
}  // namespace pcl::lodd::test
