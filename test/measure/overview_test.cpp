#include <gmock/gmock.h>
#include <pcl/lodd/overview.h>

namespace pcl::lodd::test {
namespace {

Loop holeOf(double evidence, double area, double perimeter) {
  Loop hole;
  hole.kind = LoopKind::hole;
  hole.evidence = evidence;
  hole.missing = 100;
  hole.shape.area = area;
  hole.shape.perimeter = perimeter;
  return hole;
}

TEST(Overview, PutsACompactHoleBeforeARaggedOneThatLacksMore) {
  EXPECT_THAT(overviewOf({holeOf(30, 2, 20), holeOf(20, 1, 4)}).holes, testing::ElementsAre(1, 0));
}

TEST(Overview, KeepsTheOrderOfHolesThatDifferOnlyByRounding) {
  EXPECT_THAT(
      overviewOf({holeOf(20, 1, 4), holeOf(20 + 1e-6, 1 + 1e-6, 4), holeOf(21, 1, 4)}).holes,
      testing::ElementsAre(2, 0, 1));
}

}  // namespace
}  // namespace pcl::lodd::test
