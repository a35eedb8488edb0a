// Each setter of releases 1.0 and 1.1 changes the result as it says, and its getter returns it.
#include <gtest/gtest.h>
#include <pcl/features/lodd_boundary.h>
#include <pcl/lodd/cluster_extraction.h>
#include <pcl/lodd/hole_filling.h>

#include "support/pcl_clouds.h"

namespace pcl::lodd::test {
namespace {

/// The Feature on a plate whose holes are 0.28, 0.2 and 0.14 wide.
class FeatureSetters : public ::testing::Test {
 protected:
  FeatureSetters() { lodd.setInputCloud(cloudOf(plate(8000))); }

  PointCloud<LoDDBoundary> labels() {
    PointCloud<LoDDBoundary> output;
    lodd.compute(output);
    return output;
  }
  double marked() {
    const auto all = labels();
    return std::count_if(all.begin(), all.end(), [](const LoDDBoundary& label) {
      return isBoundary(static_cast<PointClass>(label.lodd_class));
    });
  }
  /// The diameters of the holes, to the nearest 0.02, in hundredths.
  std::vector<long> holes() {
    EXPECT_FALSE(labels().empty()) << lodd.getNote();
    std::vector<long> widths;
    for (const Loop& loop : lodd.getLoops()) {
      if (loop.kind == LoopKind::hole) widths.push_back(2 * std::lround(50 * loop.diameter));
    }
    return widths;
  }

  LoDDBoundaryEstimation<PointXYZ, LoDDBoundary> lodd;
};

TEST_F(FeatureSetters, TheDiametersChooseAmongTheHoles) {
  EXPECT_EQ(holes(), (std::vector<long>{28, 20, 14}));
  lodd.setMinHoleDiameter(0.17);
  EXPECT_EQ(holes(), (std::vector<long>{28, 20}));
  lodd.setMaxHoleDiameter(0.24);
  EXPECT_EQ(holes(), (std::vector<long>{20}));
  EXPECT_EQ(lodd.getMinHoleDiameter(), 0.17);
  EXPECT_EQ(lodd.getMaxHoleDiameter(), 0.24);
}

TEST_F(FeatureSetters, TheShapesAndTheCausesChooseAmongTheHoles) {
  for (const ShapeType shape : {ShapeType::rectangle, ShapeType::circle}) {
    lodd.setHoleShapes({shape});
    EXPECT_EQ(holes().size(), shape == ShapeType::circle ? 3U : 0U);
    EXPECT_EQ(lodd.getHoleShapes(), std::vector{shape});
  }
  // Nothing lies before the plate or behind it, so no ray came back from its holes.
  lodd.setViewPoint(0.5, 0.5, 2);
  lodd.setView(View::sensor);
  for (const Cause cause : {Cause::shadow, Cause::no_return}) {
    lodd.setHoleCauses({cause});
    EXPECT_EQ(holes().size(), cause == Cause::no_return ? 3U : 0U);
    EXPECT_EQ(lodd.getHoleCauses(), std::vector{cause});
  }
}

TEST_F(FeatureSetters, TheSensitivityDecidesOnASmallHole) {
  // Nine points are missing from a grid.
  lodd.setInputCloud(cloudOf(lifted(drilled(gridSquare(41, 41), {{{0.5, 0.5}, 0.045}}))));
  lodd.setSensitivity(4);
  EXPECT_EQ(holes().size(), 1U);
  lodd.setSensitivity(0.25);
  EXPECT_EQ(holes().size(), 0U);
  EXPECT_EQ(lodd.getSensitivity(), 0.25);
}

TEST_F(FeatureSetters, TheViewIsTheOneThatRuns) {
  for (const View view : {View::top, View::surface}) {
    lodd.setView(view);
    EXPECT_EQ(holes().size(), 3U);
    EXPECT_EQ(lodd.getViewUsed(), view);
    EXPECT_EQ(lodd.getView(), view);
  }
}

TEST_F(FeatureSetters, TheNormalsFaceTheViewPoint) {
  for (const float side : {-1.0F, 1.0F}) {
    lodd.setViewPoint(0.5, 0.5, 2 * side);
    ASSERT_EQ(holes().size(), 3U);
    EXPECT_GT(lodd.getLoops()[1].normal.z() * side, 0.99);
  }
}

TEST_F(FeatureSetters, TheRatioIsTheShareOfBoundaryPoints) {
  for (const double ratio : {0.1, 0.3}) {
    lodd.setRatio(ratio);
    EXPECT_NEAR(marked(), ratio * lodd.getInputCloud()->size(), 1);
    EXPECT_EQ(lodd.getRatio(), ratio);
  }
}

TEST_F(FeatureSetters, TheWeightAndTheMethodChooseTheScore) {
  // Amid a square grid the four nearest directions are even, which scores 0.875 on a sheet.
  lodd.setInputCloud(cloudOf(lifted(gridSquare(9, 9))));
  lodd.setKSearch(4);
  lodd.setMethod(Method::lodd);
  EXPECT_NEAR(labels()[40].lodd_score, 0.875, 1e-5);
  // On its edge, the score is linear in the weight.
  const auto on_edge = [&](double weight) {
    lodd.setWeight(weight);
    return labels()[4].lodd_score;
  };
  EXPECT_GT(std::abs(on_edge(0) - on_edge(1)), 0.05);
  EXPECT_NEAR(on_edge(0.25), 0.75 * on_edge(0) + 0.25 * on_edge(1), 1e-5);
  lodd.setWeight(0.25);
  EXPECT_EQ(lodd.getWeight(), 0.25);
  // Even directions have angles that do not vary.
  lodd.setMethod(Method::dcm);
  EXPECT_NEAR(labels()[40].lodd_score, 0, 1e-5);
  EXPECT_EQ(lodd.getMethod(), Method::dcm);
}

TEST_F(FeatureSetters, MoreClustersHaveMoreBoundary) {
  // In a plane, the perimeter of c equal clusters grows as the root of c.
  lodd.setMethod(Method::alodd);
  lodd.setNumberOfClusters(1);
  const double of_one = marked();
  lodd.setNumberOfClusters(4);
  EXPECT_NEAR(marked() / of_one, 2, 0.1);
  EXPECT_EQ(lodd.getNumberOfClusters(), 4);
}

TEST_F(FeatureSetters, TheThreadsChangeNoResult) {
  for (const unsigned threads : {1U, 3U}) {
    lodd.setNumberOfThreads(threads);
    EXPECT_EQ(holes(), (std::vector<long>{28, 20, 14}));
    EXPECT_EQ(lodd.getNumberOfThreads(), threads);
  }
}

TEST(FillingSetters, EachOneLeavesOtherHolesOpen) {
  Random random(1);
  LoDDHoleFilling<PointXYZ> whole;
  whole.setInputCloud(cloudOf(shaken(plate(8000), 0.001, random)));
  const auto filled = [](LoDDHoleFilling<PointXYZ>& filling) {
    PointCloud<PointXYZ> output;
    filling.fill(output);
    std::vector<int> ids;
    for (const HolePatch& patch : filling.getFilling().patches) ids.push_back(patch.loop_id);
    return ids;
  };
  auto by_id = whole, by_size = whole, by_error = whole, by_detector = whole;
  EXPECT_EQ(filled(whole), (std::vector{1, 2, 3}));
  by_id.setHoleIds({2});
  EXPECT_EQ(filled(by_id), std::vector{2});
  EXPECT_EQ(by_id.getHoleIds(), std::vector{2});
  by_size.setMaxHoleDiameter(0.24);
  EXPECT_EQ(filled(by_size), (std::vector{2, 3}));
  EXPECT_EQ(by_size.getMaxHoleDiameter(), 0.24);
  // A patch's error includes the noise.
  by_error.setMaxError(0.0002);
  EXPECT_TRUE(filled(by_error).empty());
  EXPECT_EQ(by_error.getFilling().skipped.size(), 3U);
  EXPECT_EQ(by_error.getMaxError(), 0.0002);
  Options detector;
  detector.min_diameter = 0.17;
  by_detector.setDetector(detector);
  EXPECT_EQ(filled(by_detector), (std::vector{1, 2}));
  EXPECT_EQ(by_detector.getDetector().min_diameter, 0.17);
}

TEST(ExtractionSetters, EachOneChangesTheObjects) {
  // Grids of 30 by 30 and 20 by 20 points, one apart, which a line of nine points joins.
  Points3 points;
  for (const Eigen::Vector2d& place : gridSquare(30, 30)) points.push_back(29 * flat(place));
  for (const Eigen::Vector2d& place : gridSquare(20, 20)) {
    points.push_back(19 * flat(place) + Eigen::Vector3d(39, 0, 0));
  }
  for (int x = 30; x < 39; ++x) points.emplace_back(x, 10, 0);
  Random random(1);
  LoDDClusterExtraction<PointXYZ> usual;
  // Without noise most scores would tie, and all of those are peeled.
  usual.setInputCloud(cloudOf(shaken(points, 0.02, random)));
  usual.setClusterTolerance(1.5);
  usual.setMinPoints(3);
  using Hundreds = std::vector<std::size_t>;
  const auto sizes = [](LoDDClusterExtraction<PointXYZ>& extraction) {
    std::vector<PointIndices> objects;
    extraction.extract(objects);
    Hundreds hundreds;
    for (const PointIndices& object : objects) hundreds.push_back(object.indices.size() / 100);
    return hundreds;
  };
  auto wide = usual, crowded = usual, large = usual, small = usual, unpeeled = usual, other = usual;
  EXPECT_EQ(sizes(usual), (Hundreds{9, 4}));
  wide.setClusterTolerance(20);
  EXPECT_EQ(sizes(wide), Hundreds{13});
  EXPECT_EQ(wide.getClusterTolerance(), 20);
  crowded.setMinPoints(10);  // Only nine points of a grid lie within 1.5, so none is a core.
  EXPECT_EQ(sizes(crowded), Hundreds{13});
  EXPECT_EQ(crowded.getMinPoints(), 10);
  large.setMinClusterSize(500);
  EXPECT_EQ(sizes(large), Hundreds{9});
  EXPECT_EQ(large.getMinClusterSize(), 500U);
  small.setMaxClusterSize(500);
  EXPECT_EQ(sizes(small), Hundreds{4});
  EXPECT_EQ(small.getMaxClusterSize(), 500U);
  unpeeled.setRatio(1e-9);
  EXPECT_EQ(sizes(unpeeled), Hundreds{13});
  EXPECT_EQ(unpeeled.getRatio(), 1e-9);
  other.setDetector(unpeeled.getDetector());
  EXPECT_EQ(sizes(other), Hundreds{13});
}

}  // namespace
}  // namespace pcl::lodd::test
