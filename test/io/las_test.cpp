#include <gmock/gmock.h>

#include <cmath>

#include "io/cloud_file.h"
#include "support/formats.h"
#include "support/sample_files.h"
#include "support/scratch.h"
#include "tasks/cloud_tasks.h"

namespace pcl::lodd::test {
namespace {

using detail::Cloud;
using testing::ElementsAre;
using testing::HasSubstr;

constexpr std::size_t kLegacyCountAt = 107, kExtendedCountAt = 247;

std::string patched(std::string file, std::size_t at, const std::string& bytes) {
  return file.replace(at, bytes.size(), bytes);
}

std::string description(int type, int options, const std::string& name,
                        const std::string& no_data = "", const std::string& scales = "") {
  const std::string start = {0, 0, static_cast<char>(type), static_cast<char>(options)};
  return patched(patched(patched(std::string(192, '\0'), 0, start + name), 40, no_data), 112,
                 scales);
}

Cloud withExtras(const std::string& descriptions, const std::string& values) {
  return detail::parseCloud(lasFile(4, 6, 0, {descriptions, values}), ".las");
}

TEST(Las, AWithheldPointIsInvalidAndKeepsItsPositionInEveryOutput) {
  for (const auto& [format, size, flags] : {std::tuple(0, 22, "\x82"), {6, 32, "\x04"}}) {
    const std::string file = lasFile(4, format);
    const Cloud cloud = detail::parseCloud(patched(file, file.size() - size + 15, flags), ".las");
    const Scratch folder;
    for (const std::string& extension : builtExtensions()) {
      detail::OutputFile output(folder.path("a" + extension));
      writeCloud(cloud, output);
      output.commit();
      const Cloud again = detail::readCloud(output.path());
      EXPECT_EQ(again.position(2), Eigen::Vector3d(7, 8, 9));
      EXPECT_THAT(detectIn(again, {}).classes,
                  ElementsAre(testing::Ne(PointClass::invalid), testing::Ne(PointClass::invalid),
                              PointClass::invalid));
    }
  }
}

TEST(Las, FieldsAfterPlainBytesAndArraysKeepTheirNames) {
  const Cloud cloud = withExtras(
      description(0, 9, "opaque") + description(14, 8, "pair", "", bytesOf(0.5) + bytesOf(0.25)) +
          description(9, 0, "height"),
      "123456789" + bytesOf<std::int16_t>(-6) + bytesOf<std::int16_t>(8) + bytesOf(1.5F));
  EXPECT_EQ(cloud.find("opaque")->string(1), "123456789");
  EXPECT_EQ(cloud.find("pair")->value(1, 0), -3);
  EXPECT_EQ(cloud.find("pair")->value(1, 1), 2);
  EXPECT_EQ(cloud.find("height")->value(2), 1.5);
  EXPECT_EQ(cloud.find("extra_bytes"), nullptr);
}

TEST(Las, NoDataIsNoValue) {
  const std::string scaled = description(4, 9, "a", bytesOf<std::int64_t>(-9999), bytesOf(0.01));
  const Cloud cloud =
      withExtras(scaled + scaled + description(9, 1, "b", bytesOf(-0.1)),
                 bytesOf<std::int16_t>(-9999) + bytesOf<std::int16_t>(-9998) + bytesOf(-0.1F));
  EXPECT_TRUE(std::isnan(cloud.find("a")->value(0)));
  EXPECT_EQ(cloud.find("a_2")->value(0), -99.98);
  EXPECT_TRUE(std::isnan(cloud.find("b")->value(0)));
}

TEST(Las, CountsThatDisagreeGetAWarning) {
  for (const auto& [legacy, extended, read] :
       {std::array{3, 1, 3}, {1, 3, 3}, {900, 3, 3}, {3, 900, 3}, {0, 0, 3}, {2, 2, 2}}) {
    const Cloud cloud =
        detail::parseCloud(patched(patched(lasFile(4, 1), kLegacyCountAt, bytesOf(legacy)),
                                   kExtendedCountAt, bytesOf(extended)),
                           ".las");
    EXPECT_EQ(cloud.size, read);
    EXPECT_THAT(cloud.warnings, ElementsAre(HasSubstr("counts disagree")));
  }
}

TEST(Las, ExtendedRecordsAreNoPointsAndMayDescribeTheExtraBytes) {
  std::string file = lasFile(4, 6, 0, {"", "\x07"});
  file = patched(file, 235, bytesOf<std::uint64_t>(file.size()) + bytesOf(1));
  file += patched(patched(std::string(60, '\0'), 2, "LASF_Spec"), 18,
                  bytesOf<std::uint16_t>(4) + bytesOf<std::uint64_t>(192)) +
          description(1, 0, "late");
  const Cloud cloud = detail::parseCloud(file, ".las");
  EXPECT_EQ(cloud.find("late")->value(2), 7);
  EXPECT_THAT(cloud.warnings, testing::IsEmpty());
  EXPECT_THROW(detail::parseCloud(patched(file, kExtendedCountAt, "\x04"), ".las"),
               detail::FormatError);
}

}  // namespace
}  // namespace pcl::lodd::test
