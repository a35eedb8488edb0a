#include <gmock/gmock.h>

#include <cmath>

#include "io/cloud/colour.h"
#include "io/cloud_file.h"
#include "io/gis/gdal.h"
#include "support/e57_file.h"
#include "support/scratch.h"

namespace pcl::lodd::test {
namespace {

using detail::Cloud;
using testing::DoubleNear;
using testing::ElementsAre;
using testing::Pointwise;

/// A quarter turn about z, which takes x to y, and then a shift.
const std::string kQuarterTurn = e57Pose({1, 0, 0, 1}, {500000, 20, 30});
const std::array<double, 7> kQuarterViewpoint = {500000, 20, 30, M_SQRT1_2, 0, 0, M_SQRT1_2};

/// Points at 1, 2, 3 and so on along x, with more columns.
E57TestScan lineScan(std::size_t count, std::vector<E57Stream> more, const std::string& xml = "") {
  std::vector<double> along(count), zeros(count);
  for (std::size_t i = 0; i < count; ++i) along[i] = static_cast<double>(i + 1);
  more.insert(more.end(),
              {e57Floats("cartesianX", along, true), e57Floats("cartesianY", zeros, true),
               e57Floats("cartesianZ", zeros, true)});
  return {count, more, xml};
}

Cloud fromE57(const std::vector<E57TestScan>& scans) {
  return detail::parseCloud(e57File(scans), ".e57");
}

std::vector<double> valuesOf(const Cloud& cloud, const std::string& name) {
  std::vector<double> values;
  for (std::size_t row = 0; cloud.find(name) != nullptr && row < cloud.size; ++row)
    values.push_back(cloud.find(name)->value(row));
  return values;
}

void expectAt(const Cloud& cloud, std::size_t row, const Eigen::Vector3d& position) {
  EXPECT_LT((cloud.position(row) - position).norm(), 1e-9) << "row " << row;
}

TEST(E57, IntegersOfEveryWidthComeBackAcrossPacketsAndPages) {
  for (unsigned bits = 0; bits <= 64; ++bits) {
    const std::uint64_t range = bits == 64 ? UINT64_MAX : (std::uint64_t{1} << bits) - 1;
    const auto lowest = static_cast<std::int64_t>(~(range / 2));
    std::vector<std::int64_t> values;
    for (std::uint64_t i = 0; i < 200; ++i) {
      values.push_back(static_cast<std::int64_t>(lowest + (i * 0x9E3779B97F4A7C15 & range)));
    }
    const auto highest = static_cast<std::int64_t>(lowest + range);
    const Cloud cloud =
        fromE57({lineScan(200, {e57Integers("timeStamp", lowest, highest, values)})});
    const detail::Field& field = *cloud.find("time_stamp");
    for (std::size_t row = 0; row < values.size(); ++row) {
      ASSERT_EQ(
          bits > 32 ? detail::load<std::int64_t>(field.at(row)) : std::llround(field.value(row)),
          values[row])
          << bits;
    }
  }
}

TEST(E57, SphericalPointsBecomeCartesianUnlessTheyAreInvalid) {
  const Cloud cloud = fromE57({{4,
                                {e57Floats("sphericalRange", {2, 2, 1, 1}),
                                 e57Floats("sphericalAzimuth", {M_PI / 2, M_PI, 0, 0}),
                                 e57Floats("sphericalElevation", {0, M_PI / 6, 0, 0}),
                                 e57Integers("sphericalInvalidState", 0, 2, {0, 0, 1, 2})},
                                ""}});
  expectAt(cloud, 0, {0, 2, 0});
  expectAt(cloud, 1, {-std::sqrt(3), 0, 1});
  EXPECT_TRUE(cloud.doubleCoordinates().bottomRows(2).array().isNaN().all());
}

TEST(E57, ASingleScansPoseMovesItsPointsAndNormalsAndIsItsViewpoint) {
  const Cloud cloud = fromE57({lineScan(
      2,
      {e57Integers("cartesianInvalidState", 0, 2, {0, 2}), e57Floats("nor:normalX", {1, 1}),
       e57Floats("nor:normalY", {0, 0}), e57Floats("nor:normalZ", {0, 0})},
      kQuarterTurn)});
  expectAt(cloud, 0, {500000, 21, 30});
  EXPECT_TRUE(cloud.position(1).hasNaN());
  EXPECT_NEAR(valuesOf(cloud, "normal_y").at(0), 1, 1e-12);
  EXPECT_THAT(cloud.viewpoint, Pointwise(DoubleNear(1e-12), kQuarterViewpoint));
  EXPECT_EQ(cloud.find("scan"), nullptr);
}

TEST(E57, ScansAreJoinedInTheFilesFrameWithAllTheirFields) {
  const auto colours = [](std::int64_t most) {
    return std::vector{e57Integers("colorRed", 0, most, {most}),
                       e57Integers("colorGreen", 0, most, {0}),
                       e57Integers("colorBlue", 0, most, {most / 3})};
  };
  const Cloud cloud =
      fromE57({lineScan(1, colours(255)), lineScan(0, {}), lineScan(1, colours(1023), kQuarterTurn),
               lineScan(1, {e57Floats("intensity", {0.5})})});
  expectAt(cloud, 0, {1, 0, 0});
  expectAt(cloud, 1, {500000, 21, 30});
  EXPECT_THAT(valuesOf(cloud, "scan"), ElementsAre(0, 2, 3));
  EXPECT_THAT(valuesOf(cloud, "intensity"), ElementsAre(testing::IsNan(), testing::IsNan(), 0.5));
  EXPECT_EQ(coloursOf(cloud), (std::vector<Rgb>{{255, 0, 85}, {255, 0, 85}, {0, 0, 0}}));
  EXPECT_EQ(cloud.viewpoint, Cloud().viewpoint);
}

TEST(E57, APoseThatOnlyShiftsIsAScannersOnlyWithAGridOrAngles) {
  const Eigen::Vector3d shift(500000, 20, 30);
  for (const double w : {1, -1, 0}) {
    const std::string pose = e57Pose({w, 0, 0, 0}, {500000, 20, 30});
    const Cloud plain = fromE57({lineScan(1, {}, pose)});
    expectAt(plain, 0, {500001, 20, 30});
    EXPECT_EQ(plain.viewpoint, Cloud().viewpoint);
    const E57TestScan grid = lineScan(
        1, {e57Integers("rowIndex", 0, 9, {0}), e57Integers("columnIndex", 0, 9, {0})}, pose);
    EXPECT_EQ(fromE57({grid}).sensor().viewpoint, shift);
    const E57TestScan angles{1,
                             {e57Floats("sphericalRange", {2}), e57Floats("sphericalAzimuth", {0}),
                              e57Floats("sphericalElevation", {0})},
                             pose};
    EXPECT_EQ(fromE57({angles}).sensor().viewpoint, shift);
  }
}

/// The cloud after it is written in each of these formats in turn.
Cloud writtenAs(Cloud cloud, std::initializer_list<const char*> names) {
  const Scratch folder;
  for (const char* name : names) {
    detail::OutputFile file(folder.path(name));
    writeCloud(std::move(cloud), file);
    file.commit();
    cloud = detail::readCloud(folder.path(name));
  }
  return cloud;
}

TEST(E57, EachScansIntensityLimitsSpanTheSixteenBitsOfLas) {
  const std::string limits =
      "<intensityLimits type='Structure'><intensityMinimum type='Float'>-1</intensityMinimum>"
      "<intensityMaximum type='Float'>4</intensityMaximum></intensityLimits>";
  const E57TestScan stated = lineScan(2, {e57Floats("intensity", {0, 4})}, limits);
  EXPECT_THAT(valuesOf(writtenAs(fromE57({stated}), {"a.las"}), "intensity"),
              ElementsAre(65535 / 5, 65535));
  const Cloud joined = fromE57({stated, lineScan(1, {e57Integers("intensity", 0, 255, {2})}),
                                lineScan(1, {e57Integers("intensity", 0, INT32_MAX, {900})})});
  EXPECT_THAT(valuesOf(joined, "intensity"), ElementsAre(0, 4, 2, 900));
  const Cloud las = writtenAs(joined, {"a.ply", "a.pcd", "a.las", "b.las"});
  EXPECT_THAT(valuesOf(las, "intensity"), ElementsAre(65535 / 5, 65535, 2 * 257, 900));
  EXPECT_THAT(valuesOf(las, "original_intensity"), ElementsAre(0, 4, 2, 900));
}

TEST(E57, TheCoordinateSystemIsWktOrACode) {
  const auto with = [](const std::string& system) {
    return detail::parseCloud(e57File({lineScan(1, {})}, system), ".e57");
  };
  const std::string wkt = R"(PROJCS["a",UNIT["foot",0.3048]])";
  EXPECT_EQ(writtenAs(with(wkt), {"a.las"}).crs.wkt, wkt);
  EXPECT_TRUE(with(" ").warnings.empty());
  for (const char* text : {"local", "EPSG:1", "EPSG:4326/../a"}) {
    EXPECT_THAT(with(text).warnings, ElementsAre(testing::HasSubstr("system is unknown"))) << text;
  }
  EXPECT_EQ(with("EPSG:2994").crs.unitName(), detail::hasGdal() ? "foot" : "");
}

TEST(E57, OnlyAWholeGridInOrderIsOrganised) {
  const auto height = [](const std::vector<std::int64_t>& rows,
                         const std::vector<std::int64_t>& columns) {
    return fromE57({lineScan(6, {e57Integers("rowIndex", 0, 9, rows),
                                 e57Integers("columnIndex", 0, 9, columns)})})
        .height;
  };
  EXPECT_EQ(height({0, 0, 0, 1, 1, 1}, {0, 1, 2, 0, 1, 2}), 2U);
  EXPECT_EQ(height({1, 0, 1, 0, 1, 0}, {4, 4, 5, 5, 6, 6}), 3U);
  EXPECT_EQ(height({0, 0, 0, 1, 1, 1}, {0, 1, 2, 0, 1, 3}), 1U);
}

TEST(E57, ConstantColumnsCannotPromiseMoreThanTheFileCanHold) {
  const auto constant = [](const char* name) { return e57Integers(name, 5, 5, {}); };
  EXPECT_THAT(
      [&] {
        fromE57({{2000000000,
                  {constant("cartesianX"), constant("cartesianY"), constant("cartesianZ")},
                  ""}});
      },
      testing::ThrowsMessage<detail::FormatError>(testing::HasSubstr("far more")));
}

const std::string kPtxScan =
    "3\n2\n500000 20 30\n0 1 0\n-1 0 0\n0 0 1\n0 1 0 0\n-1 0 0 0\n0 0 1 0\n500000 20 30 1\n"
    "0 0 0 0.5\n1 0 0 0.25 10 20 30\n2 0 0 0.25 1 2 3\n0 0 0 0.5 0 0 0\n0 3 0 0.25 1 2 3\n0 0 0 "
    "0.5\n";

TEST(Ptx, AScanKeepsItsGridItsGapsAndItsPose) {
  const Cloud cloud = detail::parseCloud(kPtxScan, ".ptx");
  ASSERT_EQ(cloud.size, 6U);
  EXPECT_EQ(cloud.sensor().width, 2);
  for (const int row : {0, 3, 5}) EXPECT_TRUE(cloud.position(row).hasNaN());
  expectAt(cloud, 1, {500000, 21, 30});
  expectAt(cloud, 4, {499997, 20, 30});
  EXPECT_EQ(coloursOf(cloud)[1], (Rgb{10, 20, 30}));
  EXPECT_EQ(valuesOf(cloud, "intensity").at(1), 0.25);
  EXPECT_THAT(cloud.viewpoint, Pointwise(DoubleNear(1e-12), kQuarterViewpoint));
}

TEST(Ptx, RegisteredPointsStayAndTheScannersPositionIsTheViewpoint) {
  const Cloud cloud = detail::parseCloud(
      "1\n1\n7 8 9\n1 0 0\n0 1 0\n0 0 1\n1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1\n1 2 3 0.5\n", ".ptx");
  expectAt(cloud, 0, {1, 2, 3});
  EXPECT_EQ(cloud.sensor().viewpoint, Eigen::Vector3d(7, 8, 9));
}

TEST(Ptx, AShiftIsAScannersOnlyWithAGrid) {
  const auto viewpoint = [](const std::string& shape) {
    const std::string header = "7 8 9\n1 0 0\n0 1 0\n0 0 1\n1 0 0 0\n0 1 0 0\n0 0 1 0\n7 8 9 1\n";
    return detail::parseCloud(shape + header + "1 0 0\n2 0 0\n3 0 0\n4 0 0\n", ".ptx")
        .sensor()
        .viewpoint;
  };
  EXPECT_EQ(viewpoint("2\n2\n"), Eigen::Vector3d(7, 8, 9));
  EXPECT_EQ(viewpoint("1\n4\n"), Eigen::Vector3d(0, 0, 0));
}

TEST(Ptx, JoinedScansKeepEachPointsScanAndCell) {
  const Cloud cloud = detail::parseCloud(kPtxScan + kPtxScan, ".ptx");
  EXPECT_EQ(cloud.height, 1U);
  EXPECT_EQ(valuesOf(cloud, "scan").at(5), 0);
  EXPECT_EQ(valuesOf(cloud, "scan").at(11), 1);
  EXPECT_EQ(valuesOf(cloud, "row_index").at(11), 1);
  EXPECT_EQ(valuesOf(cloud, "column_index").at(11), 2);
}

}  // namespace
}  // namespace pcl::lodd::test
