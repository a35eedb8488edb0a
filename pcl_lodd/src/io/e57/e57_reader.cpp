// E57 is ASTM E2807. The names with the prefix nor: are those of its extension for normals.
#include <cmath>
#include <limits>
#include <map>
#include <set>

#include "core/parallel.h"
#include "io/cloud/field_names.h"
#include "io/cloud/scans.h"
#include "io/e57/e57.h"
#include "io/e57/e57_records.h"
#include "io/text/encoding.h"
#include "io/text/text.h"

namespace pcl::lodd::detail {
namespace {

using Triple = std::array<const char*, 3>;
constexpr Triple kCartesian = {"cartesianX", "cartesianY", "cartesianZ"};
constexpr Triple kSpherical = {"sphericalRange", "sphericalAzimuth", "sphericalElevation"};

bool hasAll(const Cloud& cloud, const Triple& names) {
  return std::all_of(names.begin(), names.end(),
                     [&](const char* name) { return cloud.find(name) != nullptr; });
}

/// Replaces the Cartesian or else the spherical columns by x, y and z, which come first.
void makeCoordinates(const E57Scan& scan, Cloud& cloud) {
  const bool cartesian = hasAll(cloud, kCartesian);
  if (!cartesian && !hasAll(cloud, kSpherical)) {
    failAtOffset(scan.section, scan.label + " has neither Cartesian nor spherical coordinates");
  }
  const Triple& names = cartesian ? kCartesian : kSpherical;
  const std::array<const Field*, 3> from = {cloud.find(names[0]), cloud.find(names[1]),
                                            cloud.find(names[2])};
  // State 1 is a direction with no range, and 2 is nothing at all.
  const Field* state = cloud.find(cartesian ? "cartesianInvalidState" : "sphericalInvalidState");
  std::vector<Field> axes;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const bool single = cartesian && from[axis]->type == Type::f32;
    axes.emplace_back(std::string{"xyz"[axis]}, single ? Type::f32 : Type::f64, cloud.size);
  }
  parallelEach(cloud.size, kLightGrain, [&](std::size_t row) {
    Eigen::Vector3d p(from[0]->value(row), from[1]->value(row), from[2]->value(row));
    if (!cartesian) {
      const double level = p[0] * std::cos(p[2]);
      p = Eigen::Vector3d(level * std::cos(p[1]), level * std::sin(p[1]), p[0] * std::sin(p[2]));
    }
    if (state != nullptr && state->value(row) != 0)
      p.setConstant(std::numeric_limits<double>::quiet_NaN());
    for (int axis = 0; axis < 3; ++axis) axes[axis].set(row, p[axis]);
  });
  for (const char* name : names) cloud.remove(name);
  cloud.fields.insert(cloud.fields.begin(), std::make_move_iterator(axes.begin()),
                      std::make_move_iterator(axes.end()));
}

bool isRangedColour(const E57Column& column) {
  return column.name != "intensity" && column.brightest > column.darkest;
}

bool hasDeepColour(const E57Scan& scan) {
  return std::any_of(scan.columns.begin(), scan.columns.end(), [](const E57Column& column) {
    return isRangedColour(column) && (column.darkest != 0 || column.brightest != UINT8_MAX ||
                                      column.kind != E57Column::Kind::integer);
  });
}

/// Each scan has its own limits for colour. All are brought to the full range of one type.
void scaleColours(const E57Scan& scan, bool deep, Cloud& cloud) {
  std::set<std::string> done;
  for (const E57Column& column : scan.columns) {
    Field* channel = isRangedColour(column) && done.insert(column.name).second
                         ? cloud.find(column.name)
                         : nullptr;
    if (channel == nullptr) continue;
    const double scale = (deep ? UINT16_MAX : UINT8_MAX) / (column.brightest - column.darkest);
    Field scaled(column.name, deep ? Type::u16 : Type::u8, cloud.size);
    parallelEach(cloud.size, kLightGrain, [&](std::size_t row) {
      scaled.set(row, (channel->value(row) - column.darkest) * scale);
    });
    *channel = std::move(scaled);
  }
}

/// The name that other formats use, or else the standard's in snake case.
std::string plainName(const std::string& name) {
  static const std::map<std::string, std::string> usual = {
      {"colorRed", "red"},         {"colorGreen", "green"},     {"colorBlue", "blue"},
      {"nor:normalX", "normal_x"}, {"nor:normalY", "normal_y"}, {"nor:normalZ", "normal_z"}};
  if (usual.count(name) != 0) return usual.at(name);
  std::string plain;
  for (const char c : name) {
    if (c >= 'A' && c <= 'Z' && !plain.empty() && plain.back() != '_') plain += '_';
    plain += c == ':' ? '_' : c;
  }
  return lowerCase(plain);
}

/// The number of lines, if the records go through a whole grid line by line; or else 1.
std::size_t linesOf(const Field* line, const Field* place, std::size_t size) {
  if (line == nullptr || place == nullptr || size == 0) return 1;
  std::size_t width = 1;
  while (width < size && line->value(width) == line->value(0)) ++width;
  if (width == 1 || width == size || size % width != 0) return 1;
  const double line_step = line->value(width) - line->value(0);
  const double place_step = place->value(1) - place->value(0);
  if (std::abs(line_step) != 1 || std::abs(place_step) != 1) return 1;
  for (std::size_t row = 0; row < size; ++row) {
    const std::size_t lines_before = row / width;
    if (line->value(row) != line->value(0) + line_step * static_cast<double>(lines_before) ||
        place->value(row) != place->value(0) + place_step * static_cast<double>(row % width)) {
      return 1;
    }
  }
  return size / width;
}

}  // namespace

Cloud parseE57(std::string_view content) {
  const E57Pages pages(content);
  const auto [scans, system] = describeE57(pages);
  const bool deep = std::any_of(scans.begin(), scans.end(), hasDeepColour);
  E57Records records(pages);
  std::vector<Cloud> clouds;
  std::set<std::string> strings;
  std::vector<std::array<double, 2>> limits;
  for (const E57Scan& scan : scans) {
    Cloud& cloud = clouds.emplace_back(records.read(scan));
    const bool has_angles = hasAll(cloud, kSpherical);
    makeCoordinates(scan, cloud);
    scaleColours(scan, deep, cloud);
    for (Field& field : cloud.fields) field.name = plainName(field.name);
    makeNamesUnique(cloud);
    const Field* rows = cloud.find("row_index");
    const Field* columns = cloud.find("column_index");
    cloud.height = std::max(linesOf(rows, columns, cloud.size), linesOf(columns, rows, cloud.size));
    applyPose(cloud, scan.pose);
    if (has_angles || (rows != nullptr && columns != nullptr) || !onlyShifts(scan.pose)) {
      setViewpoint(cloud, scan.pose);
    }
    auto& own_limits = limits.emplace_back();
    for (const E57Column& column : scan.columns) {
      if (column.name == "intensity") own_limits = {column.darkest, column.brightest};
      if (column.kind == E57Column::Kind::string) strings.insert(column.name);
    }
  }
  Cloud all = joinScans(std::move(clouds), content.size());
  if (std::equal(limits.begin() + 1, limits.end(), limits.begin())) {
    limits.resize(limits[0][1] > limits[0][0] ? 1 : 0);
  }
  all.scales.intensity_limits = limits;
  all.crs = crsOfText(system, all.warnings);
  for (const std::string& name : strings)
    all.warnings.push_back("the text field " + quote(name) + " is left out");
  return all;
}

}  // namespace pcl::lodd::detail
