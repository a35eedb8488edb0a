#include <algorithm>
#include <cmath>

#include "io/colour.h"
#include "io/columns.h"
#include "io/formats.h"
#include "io/output_file.h"
#include "io/ply_header.h"
#include "io/records.h"
#include "io/type_names.h"

namespace pcl::lodd::detail {
namespace {

using Names = std::array<const char*, 3>;
constexpr Names kPcdNormal = {"normal_x", "normal_y", "normal_z"};
constexpr Names kPlyNormal = {"nx", "ny", "nz"};

/// Readers of both formats need fields named x, y and z, and names that are one word.
void standardiseNames(Cloud& cloud, const Names& foreign_normal, const Names& normal) {
  std::vector<Field*> axes;
  for (std::size_t i = 0; i < std::min<std::size_t>(3, cloud.axes.size()); ++i)
    axes.push_back(cloud.find(cloud.axes[i]));
  for (Field& field : cloud.fields) {
    const auto axis = std::find(axes.begin(), axes.end(), &field);
    if (axis != axes.end())
      field.name = {"xyz"[axis - axes.begin()]};
    else if (field.name == "x" || field.name == "y" || field.name == "z")
      field.name.insert(0, "original_");
    else if (field.name.empty() || field.name == "_")
      field.name = "unnamed";
    std::replace_if(
        field.name.begin(), field.name.end(), [](unsigned char c) { return c <= ' '; }, '_');
  }
  if (axes.size() == 2) {
    Field z("z", axes[1]->type);
    z.bytes.assign(axes[1]->bytes.size(), 0);
    cloud.fields.insert(cloud.fields.begin() + (axes[1] - cloud.fields.data()) + 1, std::move(z));
  }
  for (std::size_t i = 0; i < 3; ++i) {
    Field* component = cloud.find(foreign_normal[i]);
    if (component != nullptr && cloud.find(normal[i]) == nullptr) component->name = normal[i];
  }
}

std::string viewpointText(const Cloud& cloud) {
  std::string text;
  for (const double value : cloud.viewpoint) text += " " + numberText(value);
  return text;
}

void writeRecords(const std::vector<Field>& fields, std::size_t rows, OutputFile& file) {
  constexpr std::size_t kBytesAtOnce = 1U << 18U;  // Fits the second-level cache.
  std::size_t stride = 0;
  for (const Field& field : fields) stride += field.rowSize();
  const std::size_t step = 1 + kBytesAtOnce / std::max<std::size_t>(stride, 1);
  std::string records;
  for (std::size_t begin = 0; begin < rows; begin += step) {
    const std::size_t end = std::min(rows, begin + step);
    records.resize((end - begin) * stride);
    char* first = records.data();
    for (const Field& field : fields) {
      packField(field, begin, end, first, stride);
      first += field.rowSize();
    }
    file.write(records);
  }
}

/// PLY has no 64-bit integers. They become doubles where that is exact, or else pairs of halves.
void narrowIntegers(Field& field) {
  constexpr double kExactBelow = 9007199254740992.0;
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

void writePcd(Cloud cloud, OutputFile& file) {
  standardiseNames(cloud, kPlyNormal, kPcdNormal);
  packColour(cloud);
  makeNamesUnique(cloud);
  std::string names, sizes, types, counts;
  for (const Field& field : cloud.fields) {
    names += " " + field.name;
    sizes += " " + std::to_string(sizeOf(field.type));
    types += " " + std::string(namesOf(field.type).pcd);
    counts += " " + std::to_string(field.count);
  }
  file.write("# .PCD v0.7 - Point Cloud Data file format\nVERSION 0.7\nFIELDS" + names + "\nSIZE" +
             sizes + "\nTYPE" + types + "\nCOUNT" + counts + "\nWIDTH " +
             std::to_string(cloud.size / cloud.height) + "\nHEIGHT " +
             std::to_string(cloud.height) + "\nVIEWPOINT" + viewpointText(cloud) + "\nPOINTS " +
             std::to_string(cloud.size) + "\nDATA binary\n");
  writeRecords(cloud.fields, cloud.size, file);
}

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
  if (cloud.viewpoint != Cloud().viewpoint)
    header += "comment viewpoint" + viewpointText(cloud) + "\n";
  if (cloud.height > 1 && header.find("obj_info num_rows") == std::string::npos) {
    header += "obj_info num_cols " + std::to_string(cloud.size / cloud.height) +
              "\nobj_info num_rows " + std::to_string(cloud.height) + "\n";
  }
  file.write(header + declaration(vertices) + cloud.ply.header + "end_header\n");
  writeRecords(columns, cloud.size, file);
  file.write(cloud.ply.body);
}

}  // namespace pcl::lodd::detail
