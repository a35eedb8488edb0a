#include <algorithm>
#include <cmath>

#include "io/colour.h"
#include "io/field_names.h"
#include "io/formats.h"
#include "io/ply_header.h"
#include "io/records.h"
#include "io/viewpoint.h"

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

}  // namespace

void writePly(Cloud cloud, OutputFile& file) {
  standardiseNames(cloud, kPcdNormal, kPlyNormal);
  unpackColour(cloud);
  makeNamesUnique(cloud);
  PlyElement vertices{"vertex", cloud.size, {}};
  std::vector<Field> columns;
  for (Field& field : cloud.fields) {
    narrowIntegers(field);
    vertices.properties.push_back({field.name, field.type, std::nullopt});
    if (field.count > 1) {
      vertices.properties.back().length_type = Type::u32;
      columns.push_back(
          fieldOf("", Type::u32, std::vector<std::uint32_t>(cloud.size, field.count)));
    }
    columns.push_back(std::move(field));
  }
  std::string header = "ply\nformat binary_little_endian 1.0\n" + cloud.ply.comments;
  if (cloud.viewpoint != Cloud().viewpoint) {
    header += "comment viewpoint" + viewpointText(cloud) + "\n";
  }
  if (cloud.height > 1 && header.find("obj_info num_rows") == std::string::npos) {
    header += "obj_info num_cols " + std::to_string(cloud.size / cloud.height) +
              "\nobj_info num_rows " + std::to_string(cloud.height) + "\n";
  }
  file.write(header + declaration(vertices) + cloud.ply.header + "end_header\n");
  writeRecords(columns, cloud.size, file);
  file.write(cloud.ply.body);
}

}  // namespace pcl::lodd::detail
