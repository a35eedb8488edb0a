#include "io/cloud_file.h"

#include <filesystem>

#include "io/columns.h"
#include "io/encoding.h"
#include "io/field_names.h"
#include "io/input_file.h"
#include "io/origin.h"
#include "io/precision.h"
#include "io/text.h"

namespace pcl::lodd::detail {
namespace {

/// The format that the content declares, or else the one that the extension names.
std::string formatOf(std::string_view content, const std::string& extension) {
  const std::string start = lowerCase(content.substr(0, 8));
  if (startsWith(content, "LASF")) return ".las";
  if (startsWith(start, "ply\n") || startsWith(start, "ply\r")) return ".ply";
  if (startsWith(start, "# .pcd")) return ".pcd";
  return extension;
}

void setAxes(Cloud& cloud, const ColumnChoice& choice) {
  makeNamesUnique(cloud);
  if (!choice.columns.empty()) cloud.origin.reset();
  for (const std::size_t axis : chooseAxes(fieldNames(cloud), choice, false)) {
    const Field& field = cloud.fields[axis];
    if (field.count != 1) {
      throw FormatError("header: coordinate " + quote(field.name) +
                        " has several values in each point");
    }
    cloud.axes.push_back(field.name);
  }
}

}  // namespace

Cloud parseCloud(std::string_view content, const std::string& extension,
                 const ColumnChoice& choice) {
  std::string decoded;
  content = decodeText(content, decoded);
  const std::string format = formatOf(content, extension);
  for (const char* table :
       {".xyz", ".txt", ".csv", ".tsv", ".asc", ".pts", ".xyzn", ".xyzrgb", ".dat"}) {
    if (format == table) return parseTable(content, choice, format == ".pts");
  }
  Cloud cloud;
  if (format == ".pcd") {
    cloud = parsePcd(content);
  } else if (format == ".ply") {
    cloud = parsePly(content);
  } else if (format == ".las") {
    cloud = parseLas(content);
  } else if (format == ".laz") {
    throw FormatError(kLazAdvice);
  } else {
    throw FormatError("unknown extension " + quote(extension) +
                      "; the formats are PCD, PLY, LAS, XYZ, TXT, CSV, TSV, ASC and PTS");
  }
  setAxes(cloud, choice);
  return cloud;
}

Cloud readCloud(const std::string& path, const ColumnChoice& choice) {
  const InputFile file(path);
  try {
    Cloud cloud = parseCloud(file.content(), extensionOf(path), choice);
    std::string warning = precisionWarning(cloud);
    if (!warning.empty()) cloud.warnings.push_back(std::move(warning));
    return cloud;
  } catch (const FormatError& error) {
    throw FileError(path, error.what());
  } catch (const std::bad_alloc&) {
    throw FileError(path, "there is not enough memory to read it");
  }
}

const std::vector<std::string>& cloudExtensions() {
  static const std::vector<std::string> extensions = {".pcd", ".ply", ".csv"};
  return extensions;
}

std::string outputExtensionFor(const std::string& input) {
  const std::string own = extensionOf(input);
  return std::count(cloudExtensions().begin(), cloudExtensions().end(), own) != 0 ? own : ".ply";
}

std::string writeCloud(Cloud cloud, OutputFile& file) {
  if (file.extension() == ".csv") {
    writeCsv(cloud, file);
    return {};
  }
  std::string warning = storageWarning(cloud);
  (file.extension() == ".pcd" ? writePcd : writePly)(std::move(cloud), file);
  return warning;
}

}  // namespace pcl::lodd::detail
