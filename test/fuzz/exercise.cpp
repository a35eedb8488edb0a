#include "fuzz/exercise.h"

#include <unistd.h>

#include <filesystem>

#include "io/cloud/colour.h"
#include "io/cloud/origin.h"
#include "io/cloud/precision.h"
#include "io/cloud_file.h"
#include "io/crs/degrees.h"
#include "io/result/result_fields.h"

namespace pcl::lodd::test {

bool exercise(std::string_view content, const std::string& extension) {
  detail::Cloud cloud;
  try {
    cloud = detail::parseCloud(content, extension);
  } catch (const detail::FormatError&) {
    return false;
  }
  for (const detail::Field& field : cloud.fields) {
    if (field.bytes.size() != cloud.size * field.rowSize()) {
      throw std::logic_error("a field has the wrong size");
    }
  }
  static_cast<void>(cloud.coordinates());
  static_cast<void>(precisionWarning(cloud));
  static_cast<void>(storedResult(cloud));
  const std::vector<Rgb> colours = coloursOf(cloud);
  if (!colours.empty() && content.size() % 2 == 0) setColours(cloud, colours);
  if (content.size() % 5 == 0) useFloats(cloud);
  checkDegrees(cloud);
  static_cast<void>(detail::horizontalWkt(cloud.crs.wkt));
  // LAZ differs from LAS only in what another program does.
  const std::array<const char*, 4> extensions = {".pcd", ".ply", ".csv", ".las"};
  const std::string name =
      "pcl_lodd_fuzz_" + std::to_string(getpid()) + extensions.at(content.size() / 2 % 4);
  detail::OutputFile draft(std::filesystem::temp_directory_path() / name);
  try {
    writeCloud(std::move(cloud), draft);
  } catch (const detail::FileError&) {
    // Only LAS has limits that a cloud can exceed.
    if (draft.extension() != ".las") throw;
  }
  return true;
}

}  // namespace pcl::lodd::test
