#include <algorithm>
#include <cmath>

#include "core/statistics.h"
#include "io/cloud/colour.h"
#include "io/cloud/field_names.h"
#include "io/cloud/origin.h"
#include "io/cloud/records.h"
#include "io/cloud/viewpoint.h"
#include "io/crs/crs_comment.h"
#include "io/ply/ply.h"
#include "io/ply/ply_header.h"

namespace pcl::lodd::detail {
namespace {

/// PLY has no 64-bit integers. They become doubles where that is exact, or else pairs of halves.
void narrowIntegers(Field& field) {
  constexpr double kExactBelow = 0x1p53;
  if (field.type != Type::i64 && field.type != Type::u64) return;
  std::vector<double> values(field.bytes.size() / 8);
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = field.value(0, i);
  if (std::all_of(values.begin(), values.end(),
                  [](double v) { return std::abs(v) < kExactBelow; })) {
    field.type = Type::f64;
    field.bytes = fieldOf("", Type::f64, values).bytes;
  } else {
    field.type = Type::u32;
    field.count *= 2;
  }
}

struct GridSize {
  std::size_t width;
  std::size_t height;
};

/// The shape that PCL will give the cloud. A range grid that lacks some of the points is dropped.
GridSize reviseGrid(Cloud& cloud) {
  auto& elements = cloud.ply.elements;
  const auto is_grid = [](const PlyExtras::Element& element) {
    return element.name == "range_grid";
  };
  if (cloud.ply.grid_vertices != cloud.size || cloud.ply.grid_width == 0)
    eraseIf(elements, is_grid);
  if (std::any_of(elements.begin(), elements.end(), is_grid)) {
    return {cloud.ply.grid_width, cloud.ply.grid_height};
  }
  return {cloud.size / cloud.height, cloud.height};
}

/// PCL loads as many points as the camera's viewport has, so the camera must follow the cloud.
void appendCamera(const GridSize& shape, Cloud& cloud) {
  if (cloud.ply.camera.empty()) return;
  PlyElement camera{"camera", 1, {}};
  std::string record;
  for (Field& property : cloud.ply.camera) {
    if (property.name == "viewportx") property.set(0, static_cast<double>(shape.width));
    if (property.name == "viewporty") property.set(0, static_cast<double>(shape.height));
    for (int i = 0; i < 3; ++i) {
      if (property.name == std::string("view_p") + "xyz"[i]) property.set(0, cloud.viewpoint.at(i));
    }
    camera.properties.push_back({property.name, property.type, std::nullopt});
    record.append(property.bytes.begin(), property.bytes.end());
  }
  cloud.ply.elements.push_back({camera.name, declaration(camera), record});
}

}  // namespace

void writePly(Cloud cloud, OutputFile& file) {
  standardiseNames(cloud, kPcdNormal, kPlyNormal);
  subtractOrigin(cloud);
  narrowColour(cloud);
  makeNamesUnique(cloud);
  for (Field& field : cloud.fields) narrowIntegers(field);
  // PCL misplaces every property that follows a list.
  std::stable_partition(cloud.fields.begin(), cloud.fields.end(),
                        [](const Field& field) { return field.count == 1; });
  const GridSize shape = reviseGrid(cloud);
  appendCamera(shape, cloud);
  PlyElement vertices{"vertex", cloud.size, {}};
  std::vector<Field> columns;
  for (Field& field : cloud.fields) {
    vertices.properties.push_back({field.name, field.type, std::nullopt});
    if (field.count > 1) {
      vertices.properties.back().length_type = Type::u32;
      columns.push_back(
          fieldOf("", Type::u32, std::vector<std::uint32_t>(cloud.size, field.count)));
    }
    columns.push_back(std::move(field));
  }
  std::string header = "ply\nformat binary_little_endian 1.0\n" + cloud.ply.comments +
                       originComment(cloud, "comment") + crsComments(cloud.crs, "comment") +
                       scaleComments(cloud.scales, "comment");
  if (cloud.viewpoint != Cloud().viewpoint) {
    header += "comment viewpoint" + viewpointText(cloud) + "\n";
  }
  if (shape.height > 1 || shape.width != cloud.size) {
    header += "obj_info num_cols " + std::to_string(shape.width) + "\nobj_info num_rows " +
              std::to_string(shape.height) + "\n";
  }
  header += declaration(vertices);
  for (const PlyExtras::Element& element : cloud.ply.elements) header += element.declaration;
  file.write(header + "end_header\n");
  writeRecords(columns, cloud.size, file);
  for (const PlyExtras::Element& element : cloud.ply.elements) file.write(element.records);
}

}  // namespace pcl::lodd::detail
