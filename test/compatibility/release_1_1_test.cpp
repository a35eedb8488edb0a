// A program as it was written for release 1.1. Later releases must compile and pass it unchanged.
#include <gtest/gtest.h>
#include <pcl/conversions.h>
#include <pcl/features/lodd_boundary.h>
#include <pcl/lodd/detect.h>
#include <pcl/lodd/fill.h>
#include <pcl/lodd/point_cloud2.h>

#include "support/pcl_clouds.h"

namespace pcl::lodd::test {
namespace {

static_assert(static_cast<int>(View::top) == 3 && static_cast<int>(ShapeType::rectangle) == 3);
static_assert(static_cast<int>(Cause::no_return) == 3 && static_cast<int>(PatchKind::terrain) == 3);

TEST(Release1Dot1, StructsAreStillFilledInTheirOrder) {
  const Eigen::Vector3d below(0.5, 0.5, -2);
  const Options options{Method::automatic,   20, 0.1, 0.5, 0, 0, 2, 1, 1, nullptr, View::top, below,
                        {ShapeType::circle}, {}};
  const Matrix<double> points = matrixOf(plate(20000));
  const Result found = detect(points, options);
  ASSERT_EQ(found.loops.size(), 4U);
  const Loop& hole = found.loops[1];
  const Shape shape{hole.shape.type,   hole.shape.center, hole.shape.axis,       hole.shape.normal,
                    hole.shape.length, hole.shape.width,  hole.shape.uncertainty};
  const Result kept{
      found.scores,
      found.classes,
      found.loop_ids,
      {Loop{hole.id, hole.kind, hole.closed, hole.indices, hole.center, hole.normal, hole.diameter,
            hole.perimeter, hole.area, hole.missing, shape, hole.cause}},
      found.ratio,
      found.note,
      found.view,
      found.spacing};
  const double due = 20000 * M_PI * 0.14 * 0.14;
  EXPECT_EQ(kept.view, View::top);
  EXPECT_NEAR(kept.spacing, 1 / std::sqrt(20000), 0.001);
  EXPECT_NEAR(kept.loops[0].missing, due, 0.15 * due);
  EXPECT_EQ(kept.loops[0].shape.type, ShapeType::circle);
  EXPECT_NEAR(kept.loops[0].shape.width, 0.28, 0.005);
  EXPECT_LT(kept.loops[0].shape.uncertainty, 0.005);

  const Filling filling = fill(points, kept.loops, FillOptions{{1}, 1, 1, 0.5, kept.view, below});
  ASSERT_EQ(filling.patches.size(), 1U);
  const HolePatch& made = filling.patches[0];
  const HolePatch patch{made.loop_id, made.points,  made.border,        made.error,
                        made.kind,    made.normals, made.border_normals};
  EXPECT_EQ(patch.kind, PatchKind::terrain);
  EXPECT_LT(patch.error, 1e-3);
  EXPECT_EQ(patch.normals.size(), patch.points.size());
  EXPECT_EQ(patch.border_normals.size(), patch.border.size());
}

TEST(Release1Dot1, TheFeatureAndTheMessageTellWhatTheyFound) {
  const auto cloud = cloudOf(plate(20000));
  LoDDBoundaryEstimation<PointXYZ, Boundary> lodd;
  PointCloud<Boundary> labels;
  lodd.setInputCloud(cloud);
  lodd.compute(labels);
  EXPECT_EQ(lodd.getViewUsed(), View::surface);
  EXPECT_NEAR(lodd.getSpacing(), 1 / std::sqrt(20000), 0.001);

  PCLPointCloud2 message;
  toPCLPointCloud2(*cloud, message);
  const LabelledCloud given = labelCloud(message);
  const LabelledCloud kept{given.labelled, given.boundary, given.loops, given.outlines};
  ASSERT_EQ(kept.loops.size(), 4U);
  EXPECT_EQ(kept.labelled.width, cloud->size());
  EXPECT_EQ(kept.loops[1].indices, lodd.getLoops()[1].indices);
  EXPECT_EQ(kept.outlines[1].size(), kept.loops[1].indices.size());
}

}  // namespace
}  // namespace pcl::lodd::test
