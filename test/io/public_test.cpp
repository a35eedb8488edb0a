// pcl::lodd::io, through its public headers.
#include <gmock/gmock.h>
#include <pcl/lodd/io/point_cloud.h>
#include <pcl/lodd/io/writer.h>

#include "support/pcl_clouds.h"
#include "support/scratch.h"

namespace pcl::lodd::test {
namespace {

TEST(PublicIo, PclPointsKeepTheirColoursNormalsGridAndPoseThroughPly) {
  PointCloud<PointXYZRGBNormal> points(3, 2), back;
  for (std::uint8_t i = 0; i < 6; ++i) {
    points[i] = PointXYZRGBNormal(i, 1, -2, i, 20, 200, 0, 0.6F, 0.8F);
  }
  points.sensor_origin_ << 1, 2, 3, 0;
  const Scratch folder;
  io::write(io::fromPointCloud(points), folder.path("a.ply"));
  EXPECT_TRUE(io::toPointCloud(io::read(folder.path("a.ply")), back).isZero(0));
  ASSERT_EQ(back.size(), points.size());
  EXPECT_EQ(back.height, 2U);
  EXPECT_EQ(back.sensor_origin_, points.sensor_origin_);
  for (std::size_t i = 0; i < points.size(); ++i) {
    EXPECT_EQ(back[i].getVector3fMap(), points[i].getVector3fMap());
    EXPECT_EQ(back[i].getNormalVector3fMap(), points[i].getNormalVector3fMap());
    EXPECT_EQ(back[i].getRGBVector3i(), points[i].getRGBVector3i());
  }
}

TEST(PublicIo, DoublesFarFromTheOriginKeepTheirMillimetresInPclPoints) {
  const std::vector<double> x = {500000.001, 500010.002}, y = {5400000.003, 5400010.004};
  const std::vector<std::uint16_t> intensity = {7, 60000};
  using Type = io::Field::Type;
  io::Metadata flat;
  flat.axes = {"x", "y"};
  const io::Cloud cloud(2,
                        {{"x", Type::f64, x.data()},
                         {"y", Type::f64, y.data()},
                         {"intensity", Type::u16, intensity.data()}},
                        flat);
  PointCloud<PointXYZI> points;
  const Eigen::Vector3d origin = io::toPointCloud(cloud, points);
  for (std::size_t i = 0; i < 2; ++i) {
    EXPECT_NEAR(origin.x() + points[i].x, x[i], 1e-5);
    EXPECT_NEAR(origin.y() + points[i].y, y[i], 1e-5);
    EXPECT_EQ(points[i].intensity, intensity[i]);
  }
  EXPECT_THROW(io::Cloud(2, {{"x", Type::f64, x.data()}}), std::invalid_argument);
}

TEST(PublicIo, FillingAndWritingLeaveTheCallersCloudAsItWas) {
  const io::Cloud cloud = io::fromPointCloud(*cloudOf(plate(10000)));
  const std::size_t size = cloud.size();
  const io::Report report = io::detect(cloud);
  const io::Report filled = io::fill(report);
  const Scratch folder;
  io::write(report, {{folder.path("a.pcd")}, {folder.path("b.csv")}});
  EXPECT_EQ(filled.filling().patches.size(), 3U);
  EXPECT_GT(filled.cloud().size(), size);
  EXPECT_TRUE(report.filling().patches.empty());
  for (const io::Cloud& same : {cloud, report.cloud()}) {
    EXPECT_EQ(same.size(), size);
    EXPECT_EQ(same.fields().size(), 3U);
  }
  EXPECT_EQ(io::read(folder.path("a.pcd")).fields().size(), 7U);
  EXPECT_EQ(io::read(folder.path("b.csv")).fields().size(), 7U);
}

class StoredResult : public testing::Test {
 protected:
  io::Cloud stored() const {
    io::write(io::Report(cloud, result), {{folder.path("a.ply")}});
    return io::read(folder.path("a.ply"));
  }

  Scratch folder;
  io::Cloud cloud = io::fromPointCloud(*cloudOf(plate(10000)));
  Result result = io::detect(cloud).result();
};

TEST_F(StoredResult, KeepsEachLoopsOrderWhetherItIsOpenAndTheUncheckedPoints) {
  result.loops.at(1).closed = false;
  std::swap(result.loops.at(2).indices[1], result.loops[2].indices[5]);
  *std::find(result.classes.begin(), result.classes.end(), PointClass::interior) =
      PointClass::unchecked;
  const Result back = io::restore(stored()).value().result();
  EXPECT_EQ(back.classes, result.classes);
  EXPECT_EQ(back.unchecked, 1U);
  ASSERT_EQ(back.loops.size(), 4U);
  for (const Loop& loop : back.loops) {
    EXPECT_EQ(loop.indices, result.loops[loop.id].indices);
    EXPECT_EQ(loop.closed, result.loops[loop.id].closed);
  }
  EXPECT_FALSE(io::restore(cloud));
}

TEST_F(StoredResult, OpensWithoutAnOrderOrWithAStaleOne) {
  const io::Cloud whole = stored();
  std::vector<io::Field> fields = whole.fields();
  ASSERT_EQ(fields.back().name, "lodd_order");
  fields.pop_back();
  io::Cloud stale = whole;
  const std::vector<int> ones(whole.size(), 1);
  stale.setField({"lodd_order", io::Field::Type::i32, ones.data()});
  for (const io::Cloud& old : {io::Cloud(whole.size(), fields), stale}) {
    const std::vector<Loop> loops = io::restore(old).value().result().loops;
    ASSERT_EQ(loops.size(), 4U);
    for (const Loop& loop : loops) {
      EXPECT_TRUE(loop.closed);
      EXPECT_NEAR(loop.perimeter / result.loops[loop.id].perimeter, 1, 0.05);
    }
  }
}

}  // namespace
}  // namespace pcl::lodd::test
