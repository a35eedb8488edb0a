// What the Feature and the front ends make of a shape.
#include <gtest/gtest.h>
#include <pcl/features/lodd_boundary.h>

#include "io/result/holes_table.h"
#include "io/result/shape_text.h"
#include "measure/drawn.h"
#include "support/pcl_clouds.h"
#include "support/reference.h"

namespace pcl::lodd::test {
namespace {

Loop holeWith(ShapeType type, double length, double width, double uncertainty) {
  Loop hole;
  hole.shape = {type, {1, 2, 3}, {0, 1, 0}, {1, 0, 0}, length, width, uncertainty};
  hole.diameter = width;
  return hole;
}

TEST(ShapeText, HasNoMoreDigitsThanTheUncertaintyAllows) {
  Loop circle = holeWith(ShapeType::circle, 0.240123, 0.240123, 0.00082);
  circle.cause = Cause::opening;
  EXPECT_EQ(detail::shapeText(circle), "circle, diameter 0.2401 \u00B1 0.0008, opening");
  EXPECT_EQ(detail::measureText(-0.00001, circle), "0.0000");
  EXPECT_EQ(detail::shapeText(holeWith(ShapeType::slot, 0.4412, 0.3, 0.0097)),
            "slot, 0.44 \u00D7 0.30 \u00B1 0.01");
  EXPECT_EQ(detail::shapeText(holeWith(ShapeType::free, 1234, 567, 23)),
            "free, 1230 \u00D7 570 \u00B1 20");
}

TEST(ShapeText, NeverRoundsASizeToZero) {
  Loop sliver = holeWith(ShapeType::free, 9.2, 0.31, 1);
  sliver.shape.area = 0.8;
  sliver.shape.perimeter = 19.1;
  EXPECT_EQ(detail::shapeText(sliver, " m"), "free, 9 \u00D7 0.3 \u00B1 1 m");
  EXPECT_EQ(detail::areaText(sliver), "0.8");
  EXPECT_EQ(detail::perimeterText(sliver), "19");
}

TEST(ShapeText, GivesADepthStepNoSize) {
  Loop step = holeWith(ShapeType::free, 14, 3, 0.5);
  step.depth_step = true;
  step.cause = Cause::shadow;
  EXPECT_EQ(detail::shapeText(step), "depth step, shadow");
  EXPECT_EQ(detail::sizeText(step) + detail::areaText(step) + detail::perimeterText(step), "");
}

TEST(HolesTable, LeavesAnOpenHolesShapeEmpty) {
  Loop open;
  open.closed = false;
  open.center = {4, 5, 6};
  open.diameter = 7;
  const std::string table = detail::holesTable({open}, false);
  EXPECT_EQ(table.substr(table.find('\n') + 1), "0,,unknown,4,5,6,7,,,,,,,0,0,1,0,0,0,,,0\n");
}

TEST(Drawn, AFittedLoopIsItsPrimitiveAndAFreeOneItsPoints) {
  const Points3 points = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}};
  EXPECT_EQ(detail::lineOf(holeWith(ShapeType::free, 4, 2, 1), points),
            (Points3{points[0], points[1], points[2], points[0]}));
  EXPECT_EQ(detail::lineOf(holeWith(ShapeType::rectangle, 4, 2, 1), points),
            (Points3{{1, 4, 4}, {1, 0, 4}, {1, 0, 2}, {1, 4, 2}, {1, 4, 4}}));
  const Points3 slot = detail::lineOf(holeWith(ShapeType::slot, 4, 2, 1), points);
  ASSERT_GT(slot.size(), 20U);
  for (const Eigen::Vector3d& point : slot) {
    const Eigen::Vector3d on_axis(1, std::clamp(point.y(), 1.0, 3.0), 3);
    EXPECT_NEAR((point - on_axis).norm(), 1, 1e-12);
  }
}

template <typename PointOutT>
std::vector<Loop> loopsAfterTheCloudIsGone(const Points3& points, unsigned int width) {
  const auto cloud = cloudOf(points);
  cloud->width = width;
  cloud->height = points.size() / width;
  LoDDBoundaryEstimation<PointXYZ, PointOutT> estimation;
  PointCloud<PointOutT> output;
  estimation.setInputCloud(cloud);
  estimation.compute(output);
  std::fill(cloud->begin(), cloud->end(), PointXYZ());
  return estimation.getLoops();
}

TEST(FeatureShapes, AreTheSameWhetherFittedAtOnceOrWhenTheLoopsAreRead) {
  const Points3 scan = plate(20000);
  const Points3 frame = depthFrame(
      160, 120, [](int column, int row) { return std::hypot(column - 70, row - 50) < 20 ? 3 : 2; });
  for (const auto& [points, width] : {std::pair(scan, scan.size()), std::pair(frame, 160UL)}) {
    const std::vector<Loop> later = loopsAfterTheCloudIsGone<Boundary>(points, width);
    const std::vector<Loop> at_once = loopsAfterTheCloudIsGone<LoDDBoundary>(points, width);
    ASSERT_EQ(later.size(), at_once.size());
    EXPECT_EQ(loopsOfKind({{}, {}, {}, later, 0, ""}, LoopKind::hole).at(0).shape.type,
              ShapeType::circle);
    for (const Loop& loop : later) {
      const Loop& other = at_once[loop.id];
      EXPECT_TRUE(loop.indices == other.indices && loop.diameter == other.diameter &&
                  loop.shape.center == other.shape.center && loop.cause == other.cause);
    }
  }
}

TEST(FeatureShapes, FilterTheHoles) {
  LoDDBoundaryEstimation<PointXYZ, Boundary> estimation;
  PointCloud<Boundary> output;
  estimation.setInputCloud(cloudOf(plate(20000)));
  const auto loops_with = [&](ShapeType shape, Cause cause) {
    estimation.setHoleShapes({shape});
    estimation.setHoleCauses({cause});
    estimation.compute(output);
    return estimation.getLoops().size();
  };
  EXPECT_EQ(loops_with(ShapeType::circle, Cause::unknown), 4U);
  EXPECT_EQ(loops_with(ShapeType::slot, Cause::unknown), 1U);
  EXPECT_EQ(loops_with(ShapeType::circle, Cause::opening), 1U);
}

}  // namespace
}  // namespace pcl::lodd::test
