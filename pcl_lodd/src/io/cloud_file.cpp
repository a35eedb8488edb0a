#include "io/cloud_file.h"

#include "io/cloud/columns.h"
#include "io/cloud/faces.h"
#include "io/cloud/field_names.h"
#include "io/cloud/precision.h"
#include "io/crs/degrees.h"
#include "io/table/table.h"
#include "io/text/encoding.h"
#include "os/input_file.h"

namespace pcl::lodd::detail {
namespace {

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
  // The system is that of x, y and z.
  const std::vector<std::string> own = {"x", "y", "z"};
  if (cloud.axes.size() > 3 || !std::equal(cloud.axes.begin(), cloud.axes.end(), own.begin())) {
    cloud.crs = {};
  }
}

}  // namespace

Cloud parseCloud(std::string_view content, const std::string& extension,
                 const ColumnChoice& choice) {
  const Format* format = formatDeclared(content);
  if (format == nullptr) format = formatNamed(extension);
  std::string decoded;
  if (format == nullptr || format->kind != Format::Kind::binary) {
    content = decodeText(content, decoded);
    if (const Format* declared = formatDeclared(content)) format = declared;
  }
  if (format == nullptr) {
    throw FormatError("unknown extension " + quote(extension) + "; use " + readableFormats());
  }
  Cloud cloud = format->parse(content, choice);
  if (format->kind != Format::Kind::table) {
    setAxes(cloud, choice);
  } else if (choice.label.empty() &&
             (extension == ".pts" || extension == ".xyzn" || extension == ".xyzrgb")) {
    nameCustomaryColumns(cloud);
  }
  return cloud;
}

Cloud readCloud(const std::string& path, const ColumnChoice& choice, const PointChoice& points,
                std::size_t sample) {
  const InputFile file(path);
  try {
    Cloud cloud = parseCloud(file.content(), extensionOf(path), choice);
    if (sample > 0) cloud = sampleFaces(cloud, sample);
    std::string warning = precisionWarning(cloud);
    if (!warning.empty()) cloud.warnings.push_back(std::move(warning));
    checkDegrees(cloud);
    choosePoints(cloud, points);
    return cloud;
  } catch (const FormatError& error) {
    throw FileError(path, error.what());
  } catch (const std::bad_alloc&) {
    throw FileError(path, "there is not enough memory to read it");
  }
}

std::string writeCloud(Cloud cloud, OutputFile& file) {
  const Format* format = formatNamed(file.extension());
  if (format == nullptr || !format->write) {
    throw FileError(file.path(), "unknown extension for a cloud; use " + writableFormats());
  }
  requireCloudName(file.path());
  try {
    return format->write(std::move(cloud), file);
  } catch (const FormatError& error) {
    throw FileError(file.path(), std::string("cannot be written: ") + error.what());
  }
}

}  // namespace pcl::lodd::detail
