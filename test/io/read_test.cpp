#include <gmock/gmock.h>

#include <regex>

#include "io/cloud/precision.h"
#include "io/cloud_file.h"
#include "support/e57_file.h"
#include "support/sample_files.h"
#include "support/scratch.h"
#include "support/shapes.h"

namespace pcl::lodd::test {
namespace {

using detail::Cloud;
using testing::HasSubstr;

const Matrix<double> kThreePoints = matrixOf({{1.5, 2, 3}, {4, -5.25, 6}, {7, 8, 9}});

std::string sample(const std::string& name) {
  const auto files = sampleFiles();
  return std::find_if(files.begin(), files.end(),
                      [&](const SampleFile& file) { return file.name == name; })
      ->content;
}

std::string edited(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

// On Windows, ContainsRegex knows no character classes.
MATCHER_P(Says, pattern, "") { return std::regex_search(arg, std::regex(pattern)); }

TEST(Read, EveryOrdinaryFileGivesTheSamePoints) {
  const Scratch folder;
  for (const SampleFile& file : sampleFiles()) {
    std::string extension = file.extension;
    std::transform(extension.begin(), extension.end(), extension.begin(), toupper);
    const Matrix<double> points =
        detail::readCloud(folder.write("Größe 1 " + file.name + extension, file.content))
            .doubleCoordinates();
    EXPECT_TRUE(points.rows() == 3 && points.cols() == 3 && points == kThreePoints)
        << file.name << "\n"
        << points;
  }
}

TEST(Read, LasGivesEveryFormatsFieldsAndEveryDigit) {
  for (int format = 0; format <= 10; ++format) {
    const Cloud cloud = detail::parseCloud(lasFile(format < 6 ? 2 : 4, format, 500000.123), ".las");
    EXPECT_EQ(cloud.find("x")->value(0), 500001.623);
    EXPECT_EQ(cloud.find("intensity")->value(1), 700);
    EXPECT_EQ(cloud.find("classification")->value(1), 2);
    EXPECT_EQ(cloud.find("echo")->value(2), 42);
  }
}

TEST(Read, SoundVerticesBeforeFaultyFacesAreKeptWithAWarning) {
  const std::string text = sample("PlyMesh");
  const std::string binary = sample("PlyDoubles");
  for (const std::string& file :
       {edited(text, "3 0 1 2", "3 0 1"), edited(text, "3 0 1 2", "3 0 1 3"),
        edited(text, "3 0 1 2", "3 0 one 2"), edited(text, "3 0 1 2", "3 0 1 2 9 1 1"),
        edited(text, "face 1", "face 2000000000"), binary.substr(0, binary.size() - 2)}) {
    const Cloud cloud = detail::parseCloud(file, ".ply");
    EXPECT_EQ(cloud.doubleCoordinates(), kThreePoints);
    EXPECT_TRUE(cloud.ply.elements.empty());
    EXPECT_THAT(cloud.warnings, testing::Contains(HasSubstr("'face' on is dropped")));
  }
}

TEST(Read, MiscountedVerticesAreNotTakenForFaultyFaces) {
  for (const char* count : {"vertex 1", "vertex 4"}) {
    EXPECT_THROW(detail::parseCloud(edited(sample("PlyMesh"), "vertex 3", count), ".ply"),
                 detail::FormatError)
        << count;
  }
}

TEST(Read, ABooleanIsAByte) {
  for (const char* name : {"PcdBool", "PlyBool"}) {
    const Cloud cloud = detail::parseCloud(sample(name), "");
    EXPECT_EQ(cloud.find("ok")->bytes, detail::Buffer<char>(3, 1)) << name;
  }
}

TEST(Read, ColumnsAreChosenByNameNumberOrAll) {
  const std::string table = "id,east,north,up\n9,1,2,3\n8,4,5,6\n";
  const auto axes = [&](const detail::ColumnChoice& choice) {
    return detail::parseCloud(table, ".csv", choice).axes;
  };
  EXPECT_THAT(axes({}), testing::ElementsAre("id", "east", "north"));
  EXPECT_THAT(axes({"North,2,last", ""}), testing::ElementsAre("north", "east", "up"));
  EXPECT_THAT(axes({"all", "id"}), testing::ElementsAre("east", "north", "up"));
  EXPECT_THROW(axes({"1,7", ""}), detail::FormatError);
  EXPECT_EQ(detail::parseCloud("1 2\n3 4\n", ".xyz").axes.size(), 2U);
}

TEST(Read, AMissingCoordinateMakesAnInvalidPointAndKeepsItsRow) {
  const Matrix<double> points =
      detail::parseCloud("x,y,z\n1,,3\n4,5,NA\n#DIV/0!,8,9\n", ".csv").doubleCoordinates();
  EXPECT_EQ(points.rows(), 3);
  EXPECT_EQ(points.array().isNaN().count(), 3);
}

TEST(Read, ABadFileIsRefusedWithItsNameThePlaceAndTheCause) {
  const std::string binary = sample("PcdBinary");
  const std::string packed = sample("PcdCompressed");
  const std::string ascii = sample("PlyAscii");
  const std::string las = sample("Las14");
  const std::string e57 = sample("E57");
  const auto resealed = [&](const std::string& from, const std::string& to) {
    return e57Paged(edited(e57Unpaged(e57), from, to));
  };
  const std::vector<std::array<std::string, 3>> files = {
      {"a.pcd", "", "empty"},
      {"a.pcd", "<html><body>Not found</body></html>", "line 1: not a PCD"},
      {"a.pcd", binary.substr(0, binary.size() - 1), "offset [0-9]+: .*truncated"},
      {"a.pcd", edited(binary, "POINTS 3", "POINTS 4000000000"),
       "line .*more points than the limit"},
      {"a.pcd", edited(binary, "x y z", "a b c"), "no x, y and z"},
      {"a.pcd", packed.substr(0, packed.size() - 10) + std::string(10, '\xFF'), "offset .*corrupt"},
      {"a.pcd", edited(sample("PcdAscii"), "4 -5.25 6", "4 -5.25"), "line 13: .*truncated"},
      {"a.ply", edited(ascii, "vertex 3", "vertex 2000000000"), "line 11: .*truncated"},
      {"a.ply", edited(ascii, "vertex 3", "vertex 2"), "line 11: more values"},
      {"a.ply", edited(sample("PlyBigEndian"), "vertex 3", "vertex 2000000000"),
       "offset .*truncated"},
      {"a.ply", edited(ascii, "-5.25", "oops"), "line 10: 'oops'"},
      {"a.las", las.substr(0, las.size() - 5), "offset .*truncated"},
      {"a.laz", las.substr(0, 104) + "\x88" + las.substr(105), "laszip"},
      {"a.csv", "x,y,z\n1,2,3\n4,five,6\n", "line 3: 'five' in column 2"},
      {"a.csv", "1,2,oops\n4,5,6\n7,8,9\n", "line 1: 'oops'"},
      {"a.csv", "x;y;z\n1.5;2;3\n1,234;5;6\n", "line 3: .*ambiguous"},
      {"a.csv", "x,y,z\n1,5,2,5,3,5\n", "line 2: .*decimal marks"},
      {"a.xyz", "1 2 3\n4 5 6\n7 8", "line 3: .*truncated"},
      {"a.pts", "3\n1 2 3\n4 5 6\n", "line 3: .*truncated"},
      {"a.txt", "Dear reader,\nno points here.\n", "no points"},
      {"a.e57", "ASTM", "offset 0: not an E57"},
      {"a.e57", e57.substr(0, 1000), "offset 1000: .*truncated"},
      {"a.e57", edited(e57, "e57Root", "e57Rood"), "offset 0: page 0 .*checksum"},
      {"a.e57", resealed("</data3D>", "</data4D>"), "offset [0-9]+: the XML is corrupt"},
      {"a.e57", resealed("recordCount='3'", "recordCount='2000000000'"),
       "offset 48: scan 0 is truncated"},
      {"a.e57", resealed("fileOffset='48'", "fileOffset='99999999'"), "scan 0 reaches beyond"},
      {"a.e57", resealed("<cartesianZ", "<other"), "neither Cartesian nor spherical"},
      {"a.e57", resealed("<rowIndex", "<more type='Float'/><rowIndex"), "offset 80: a packet"},
      {"a.ptx", edited(sample("Ptx"), "1\n3\n", "40000\n40000\n"), "line 13: .*truncated"},
      {"a.ptx", edited(sample("Ptx"), "1\n3\n", "1\n2\n"), "line 13: more points"},
      {"a.ptx", edited(sample("Ptx"), "6 0.5 10 20 30", "6"), "line 12: .*truncated"},
      {"a.ptx", "1 2 3\n", "line 1: not a PTX"},
      {"a.obj", "v 1 2 3\nv 4 5", "line 2: .*truncated"},
      {"a.obj", "v 1 2 3\nf 1 1 2000000000\n", "line 2: there is no vertex 2000000000"},
      {"a.obj", "<html></html>", "no points"},
      {"a.off", edited(sample("Off"), "3 1 0", "3 2000000000 0"), "line 7: .*truncated"},
      {"a.off", edited(sample("Off"), "3 0 1 2", "3 0 1 3"), "line 7: there is no vertex 3"},
      {"a.stl", sample("StlBinary").substr(0, 150), "offset 150: .*truncated"},
      {"a.stl", edited(sample("StlText"), "endsolid a b", ""), "line 16: .*truncated"},
      {"a.bin", sample("Kitti").substr(0, 46), "offset 46: .*truncated"},
      {"a.bin", std::string(80, '\0'), "cannot be told: the values fit both"},
      {"a.bin", std::string(80, 'x'), "cannot be told: the values fit neither"},
      {"a.xls", "1", "unknown extension '.xls'; use PCD, PLY, LAS, LAZ, COPC, E57"}};
  const Scratch folder;
  for (const auto& [name, content, cause] : files) {
    const std::string path = folder.write(name, content);
    EXPECT_THAT(
        [&] { detail::readCloud(path); },
        testing::ThrowsMessage<detail::FileError>(testing::AllOf(HasSubstr(path), Says(cause))));
  }
  EXPECT_THAT([&] { detail::readCloud(folder.path(".")); },
              testing::ThrowsMessage<detail::FileError>(HasSubstr("folder")));
}

TEST(Read, WarnsOfFloatsThatLostTheirDetail) {
  for (const auto& [type, offset, warns] :
       {std::tuple("float", 5400000, true), {"double", 5400000, false}, {"float", 0, false}}) {
    std::string text = "ply\nformat ascii 1.0\nelement vertex 100\n";
    for (const char* axis : {" x\n", " y\n", " z\n"}) {
      text.append("property ").append(type).append(axis);
    }
    text += "end_header\n";
    for (const Eigen::Vector2d& p : gridSquare(10, 10)) {
      text += std::to_string(p.x()) + " " + std::to_string(offset + p.y()) + " 0\n";
    }
    EXPECT_EQ(precisionWarning(detail::parseCloud(text, ".ply")).empty(), !warns) << type << offset;
  }
}

}  // namespace
}  // namespace pcl::lodd::test
