#include <pcl/lodd/point_cloud2.h>

#include "adapter/cloud_tasks.h"
#include "core/parallel.h"
#include "io/cloud/records.h"
#include "io/result/result_fields.h"
#include "io/text/text.h"

namespace pcl::lodd {
namespace {

using detail::Cloud;
using detail::Field;
using detail::Type;

/// PCLPointField numbers its types from 1, in the order of Type.
constexpr int kLastDatatype = PCLPointField::FLOAT64;
Type typeOf(const PCLPointField& field) { return static_cast<Type>(field.datatype - 1); }

void require(bool holds, const std::string& fault) {
  if (!holds) throw std::invalid_argument(fault);
}

/// Some publishers leave row_step unset in an unorganised cloud.
std::size_t rowStep(const PCLPointCloud2& cloud) {
  return cloud.height == 1 ? std::size_t{cloud.width} * cloud.point_step : cloud.row_step;
}

/// The points back to back, each widened to `step` bytes.
std::vector<std::uint8_t> widened(const PCLPointCloud2& cloud, std::size_t step) {
  std::vector<std::uint8_t> data(std::size_t{cloud.width} * cloud.height * step);
  detail::parallelEach(data.size() / step, detail::kLightGrain, [&](std::size_t i) {
    const auto point = static_cast<std::uint32_t>(i);
    std::memcpy(&data[i * step],
                &cloud.data[point / cloud.width * rowStep(cloud) +
                            std::size_t{point % cloud.width} * cloud.point_step],
                cloud.point_step);
  });
  return data;
}

PCLPointField axisField(const PCLPointCloud2& cloud, const std::string& name) {
  const auto field =
      std::find_if(cloud.fields.begin(), cloud.fields.end(),
                   [&](const PCLPointField& f) { return detail::lowerCase(f.name) == name; });
  require(field != cloud.fields.end(), "the cloud has no field " + name);
  require(field->datatype >= 1 && field->datatype <= kLastDatatype,
          "field " + name + " has an unknown type");
  require(std::size_t{field->offset} + sizeOf(typeOf(*field)) <= cloud.point_step,
          "field " + name + " lies beyond the point's end");
  return *field;
}

void checkSize(const PCLPointCloud2& cloud) {
  const std::size_t row_bytes = std::size_t{cloud.width} * cloud.point_step;
  require(cloud.width > 0 && cloud.height > 0, "the cloud is empty");
  require(row_bytes > 0 && rowStep(cloud) >= row_bytes,
          "row_step is less than width times point_step");
  require(cloud.data.size() >= row_bytes &&
              (cloud.data.size() - row_bytes) / rowStep(cloud) >= cloud.height - 1,
          "the data is shorter than the width, height and steps promise");
  require(std::size_t{cloud.width} * cloud.height <= detail::kMostPoints,
          "the cloud has too many points");
}

/// Adds a column at an offset in the records, in the cloud's byte order and in place of its
/// namesake.
void addField(Field column, std::uint32_t offset, PCLPointCloud2& cloud) {
  const std::size_t rows = column.bytes.size() / column.rowSize();
  if (cloud.is_bigendian != 0) {
    unpackField(Field(column).bytes.data(), column.rowSize(), rows, true, column);
  }
  packField(column, 0, rows, reinterpret_cast<char*>(cloud.data.data()) + offset, cloud.point_step);
  auto& fields = cloud.fields;
  fields.erase(std::remove_if(fields.begin(), fields.end(),
                              [&](const PCLPointField& f) { return f.name == column.name; }),
               fields.end());
  fields.push_back(
      {column.name, offset, static_cast<std::uint8_t>(static_cast<int>(column.type) + 1), 1});
}

/// A cloud like `model`, with other points.
PCLPointCloud2 withPoints(const PCLPointCloud2& model, std::vector<std::uint8_t> data,
                          std::uint32_t step, std::uint32_t height) {
  PCLPointCloud2 cloud;
  cloud.header = model.header;
  cloud.fields = model.fields;
  cloud.is_bigendian = model.is_bigendian;
  cloud.is_dense = 1;
  cloud.height = height;
  cloud.width = static_cast<std::uint32_t>(data.size() / step / height);
  cloud.point_step = step;
  cloud.row_step = step * cloud.width;
  cloud.data = std::move(data);
  return cloud;
}

}  // namespace

LabelledCloud labelCloud(const PCLPointCloud2& cloud, const Options& options) {
  constexpr std::uint32_t kAddedBytes = 12;
  checkSize(cloud);
  const detail::Job job(options.threads);
  const std::array axes = {axisField(cloud, "x"), axisField(cloud, "y"), axisField(cloud, "z")};
  const std::uint32_t first_added = (cloud.point_step + 3) / 4 * 4;
  const std::uint32_t step = first_added + kAddedBytes;
  LabelledCloud out;
  out.labelled = withPoints(cloud, widened(cloud, step), step, cloud.height);

  Cloud table;
  table.size = std::size_t{cloud.width} * cloud.height;
  table.height = cloud.height;
  for (const PCLPointField& axis : axes) {
    table.axes.push_back(axis.name);
    unpackField(reinterpret_cast<const char*>(out.labelled.data.data()) + axis.offset, step,
                table.size, cloud.is_bigendian != 0,
                table.fields.emplace_back(axis.name, typeOf(axis)));
  }
  Result result = detectIn(table, options);
  putResult(table, result);
  for (std::uint32_t i = 0; i < 3; ++i) {
    addField(std::move(table.fields[axes.size() + i]), first_added + 4 * i, out.labelled);
  }

  std::vector<std::uint8_t> boundary;
  for (std::size_t row = 0; row < table.size; ++row) {
    if (result.classes[row] == PointClass::invalid) out.labelled.is_dense = 0;
    const std::uint8_t* point = &out.labelled.data[row * step];
    if (isBoundary(result.classes[row])) boundary.insert(boundary.end(), point, point + step);
  }
  out.boundary = withPoints(out.labelled, std::move(boundary), step, 1);
  out.loops = std::move(result.loops);
  for (const Loop& loop : out.loops) {
    auto& outline = out.outlines.emplace_back();
    for (const int row : loop.indices) outline.push_back(table.position(row));
  }
  return out;
}

}  // namespace pcl::lodd
