#include <gmock/gmock.h>

#include <filesystem>

#include "io/cloud/colour.h"
#include "io/cloud/field_names.h"
#include "io/cloud_file.h"
#include "os/errors.h"
#include "os/filter.h"
#include "support/formats.h"
#include "support/sample_files.h"
#include "support/scratch.h"

namespace pcl::lodd::test {
namespace {

using detail::Cloud;

Cloud rewritten(const Cloud& cloud, const Scratch& folder, const std::string& name) {
  detail::OutputFile file(folder.path(name));
  writeCloud(cloud, file);
  file.commit();
  return detail::readCloud(file.path());
}

std::string otherElements(const Cloud& cloud) {
  std::string all;
  for (const auto& element : cloud.ply.elements) all += element.declaration + element.records;
  for (const detail::Field& property : cloud.ply.camera)
    all.append(property.at(0), property.rowSize());
  return all;
}

Cloud richCloud() {
  return detail::parseCloud(
      "FIELDS x y z rgb stamp ring histogram\nSIZE 8 8 4 4 8 2 4\nTYPE F F F U U I F\nCOUNT 1 1 1 "
      "1 1 1 2\n"
      "WIDTH 1\nHEIGHT 2\nVIEWPOINT 500000.123456789 0.1 0 0 1 0 0\nDATA ascii\n"
      "500000.123 5400000.456 0.1 16711935 1700000000123456789 -3 1e-30 2\nnan nan nan 255 1 4 5 "
      "6\n",
      ".pcd");
}

TEST(Write, PcdKeepsEveryFieldTheShapeAndTheViewpoint) {
  const Cloud cloud = richCloud();
  const Cloud again = rewritten(cloud, Scratch(), "a.pcd");
  ASSERT_EQ(fieldNames(again), fieldNames(cloud));
  for (const detail::Field& field : cloud.fields) {
    EXPECT_EQ(again.find(field.name)->type, field.type);
    EXPECT_EQ(again.find(field.name)->bytes, field.bytes) << field.name;
  }
  EXPECT_EQ(again.height, 2U);
  EXPECT_EQ(again.viewpoint[0], 500000.123456789);
}

TEST(Write, PlyKeepsThemInItsOwnTerms) {
  const Cloud cloud = richCloud();
  const Cloud again = rewritten(cloud, Scratch(), "a.ply");
  for (const char* name : {"x", "y", "z", "stamp", "ring", "histogram"}) {
    EXPECT_EQ(again.find(name)->bytes, cloud.find(name)->bytes) << name;
  }
  EXPECT_EQ(coloursOf(again), (std::vector<Rgb>{{255, 0, 255}, {0, 0, 255}}));
  EXPECT_EQ(coloursOf(rewritten(again, Scratch(), "b.pcd")), coloursOf(cloud));
  EXPECT_EQ(again.height, 2U);
  EXPECT_EQ(again.viewpoint, cloud.viewpoint);
}

TEST(Write, CsvLosesNoDigit) {
  const Scratch folder;
  rewritten(richCloud(), folder, "a.csv");
  EXPECT_EQ(folder.read("a.csv"),
            "x,y,z,rgb,stamp,ring,histogram_0,histogram_1\n"
            "500000.123,5400000.456,0.1,16711935,1700000000123456789,-3,1e-30,2\nnan,nan,nan,255,1,"
            "4,5,6\n");
}

TEST(Write, EverySampleSurvivesEveryFormat) {
  const Scratch folder;
  for (const SampleFile& file : sampleFiles()) {
    const Cloud cloud = detail::parseCloud(file.content, file.extension);
    for (const std::string& extension : builtExtensions()) {
      Cloud again = rewritten(cloud, folder, "a" + extension);
      unpackColour(again);
      EXPECT_EQ(coloursOf(again), coloursOf(cloud)) << file.name << extension;
      EXPECT_TRUE(again.doubleCoordinates() == cloud.doubleCoordinates()) << file.name << extension;
      EXPECT_GE(again.fields.size(), cloud.fields.size()) << file.name << extension;
      EXPECT_EQ(otherElements(again), extension == ".ply" ? otherElements(cloud) : "")
          << file.name << extension;
    }
  }
}

TEST(Write, TextStaysText) {
  const Scratch folder;
  const Cloud cloud =
      detail::parseCloud("x,y,z,@note\n1,2,3,=SUM(A1)\n4,5,6,\"a,\"\"b\"\"\"\n7,8,9,007\n", ".csv");
  const Cloud again = rewritten(cloud, folder, "a.csv");
  EXPECT_EQ(folder.read("a.csv"),
            "x,y,z,'@note\n1,2,3,'=SUM(A1)\n4,5,6,\"a,\"\"b\"\"\"\n7,8,9,007\n");
  EXPECT_EQ(again.find("@note")->string(0), "=SUM(A1)");
}

TEST(OutputFile, LeavesTheOldFileWholeUntilItIsCommitted) {
  const Scratch folder;
  const std::string path = folder.write("a.csv", "old");
  detail::OutputFile(path).write("abandoned");
  EXPECT_EQ(folder.read("a.csv"), "old");
  EXPECT_EQ(folder.fileCount(), 1U);
#ifdef _WIN32
  detail::OutputFile file(path);  // Making a link takes a privilege there.
#else
  std::filesystem::create_symlink(path, folder.path("link.csv"));
  detail::OutputFile file(folder.path("link.csv"));
#endif
  file.write("new");
  file.commit();
  EXPECT_EQ(folder.read("a.csv"), "new");
  EXPECT_THROW(detail::OutputFile(folder.path("missing/a.csv")), detail::FileError);
}

TEST(OutputFile, WritesAndReadsANameBeyondAscii) {
  const Scratch folder;
  const std::string name =
      "Br\xC3\xBC"
      "cke \xE7\x82\xB9.pcd";
  EXPECT_EQ(rewritten(richCloud(), folder, name).size, 2U);
  EXPECT_TRUE(std::filesystem::exists(std::filesystem::u8path(folder.path(name))));
}

TEST(Filter, GivesAProgramsOutputStatusAndLastComplaint) {
#ifdef _WIN32
  const std::vector<std::string> words = {
      "cmd.exe", "/c", "set /p word=& call echo %word%& echo one 1>&2& echo two>&2& exit 3"};
#else
  const std::vector<std::string> words = {"/bin/sh", "-c",
                                          "cat; printf 'one\\ntwo\\n' >&2; exit 3"};
#endif
  const detail::Filtered run = detail::runFilter(words, {"ho", "le\r\n"}, 0);
  EXPECT_EQ(std::string(run.output.begin(), run.output.end()), "hole\r\n");
  EXPECT_EQ(run.complaint, "two");
  EXPECT_EQ(run.status, 3);
  EXPECT_THROW(detail::runFilter({"no_such_program"}, {}, 0), detail::FormatError);
}

}  // namespace
}  // namespace pcl::lodd::test
