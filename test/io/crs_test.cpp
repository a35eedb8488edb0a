#include <gtest/gtest.h>

#include <sstream>

#include "io/crs/crs_comment.h"
#include "io/crs/work_frame.h"

namespace pcl::lodd::test {
namespace {

using detail::Crs;
using detail::crsOfWkt;

const std::string kGlobe =
    R"(GEOGCS["WGS 84",DATUM["a",SPHEROID["b",6378137,298.257223563]],UNIT["degree",0.0174532925199433]])";
const std::string kFeet = R"(PROJCS["c (d) e",)" + kGlobe + R"(,UNIT["foot",0.3048])";

TEST(Crs, TheUnitsAreThoseOfTheSystemAndNotOfItsParts) {
  const std::string metres = R"(VERTCS["e",UNIT["metre",1]])";
  const std::array spellings = {R"(COMPD_CS["f",)" + kFeet + "]," + metres + "]",
                                kFeet + "]," + metres, kFeet + "," + metres + "]"};
  for (const std::string& wkt : spellings) {
    EXPECT_EQ(crsOfWkt(wkt).unitName(), "foot") << wkt;
    EXPECT_DOUBLE_EQ(crsOfWkt(wkt).heightScale(), 1 / 0.3048) << wkt;
    EXPECT_EQ(detail::horizontalWkt(wkt), kFeet + "]");
  }
  EXPECT_EQ(crsOfWkt(kFeet + "]").heightScale(), 1);
}

TEST(Crs, AUnitOfHeightReachesTheTextInBothFormsOfWkt) {
  const std::string newer =
      R"(PROJCRS["a ""b""",CS[Cartesian,2],AXIS["x",east,LENGTHUNIT["foot",0.3048]]])";
  for (const std::string& wkt :
       {newer, kFeet + "]", kFeet + R"(],VERTCS["e",VDATUM["f"],UNIT["foot",0.3048]])"}) {
    const Crs again = crsOfWkt(detail::withHeightUnit(crsOfWkt(wkt), 1).wkt);
    EXPECT_DOUBLE_EQ(again.heightScale(), 1 / 0.3048) << wkt;
    EXPECT_EQ(again.name, crsOfWkt(wkt).name);
    EXPECT_EQ(detail::isWkt2(again.wkt), wkt == newer);
  }
}

TEST(Crs, OnlyMercatorsNormalAspectIsTakenToTheGround) {
  const auto is_mercator = [](const std::string& method) {
    return crsOfWkt(kFeet + ",PROJECTION[\"" + method + "\"]]").mercator.has_value();
  };
  EXPECT_TRUE(is_mercator("Mercator_2SP"));
  EXPECT_FALSE(is_mercator("Transverse_Mercator"));
  EXPECT_FALSE(is_mercator("Hotine_Oblique_Mercator"));
}

TEST(Crs, FaultyTextIsNoSystem) {
  for (const std::string& text : {std::string("''"), kFeet, kFeet + "]]", std::string(100000, '['),
                                  std::string(R"(PROJCS["a",UNIT["b",-1]])")}) {
    EXPECT_EQ(crsOfWkt(text).kind, Crs::Kind::unknown);
  }
}

TEST(Crs, CommentsCarryAnyText) {
  Crs crs;
  for (int i = 0; i < 200; ++i) crs.wkt += "R\xC3\xA9seau | ";
  std::istringstream lines(detail::crsComments(crs, ""));
  std::string wkt;
  for (std::string line; std::getline(lines, line);) EXPECT_TRUE(detail::takeCrsComment(line, wkt));
  EXPECT_EQ(wkt, crs.wkt);
}

TEST(WorkFrame, ADegreeHasItsLengthOnTheEllipsoid) {
  // At 60 degrees on WGS 84, a degree of longitude is 55,800 m, and one of latitude 111,412 m.
  const detail::WorkFrame frame(crsOfWkt(kGlobe), {10, 60, 1});
  const Eigen::Vector3d position(10.001, 60.001, 7);
  EXPECT_LT((frame.toWork(position) - Eigen::Vector3d(55.8, 111.412, 7)).norm(), 0.005);
  EXPECT_LT((frame.toInput(frame.toWork(position)) - position).norm(), 1e-11);
  Result result;
  result.diagnostics.unchecked_parts = {{frame.toWork(position), 10, 300, false}};
  result.faces.emplace_back().outline =
      result.creases.emplace_back().points = {frame.toWork(position)};
  frame.moveToInput(result);
  EXPECT_LT((result.faces[0].outline[0] - position).norm(), 1e-11);
  EXPECT_LT((result.creases[0].points[0] - position).norm(), 1e-11);
  EXPECT_LT((result.faces[0].center - Eigen::Vector3d(10, 60, 0)).norm(), 1e-11);
  EXPECT_NE(result.note.find("around (10.001000, 60.001000, 7.00)."), std::string::npos);
}

}  // namespace
}  // namespace pcl::lodd::test
