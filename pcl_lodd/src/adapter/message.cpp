#include "adapter/message.h"

#include <pcl/lodd/detect.h>

#include <boost/algorithm/string/predicate.hpp>

#include "core/parallel.h"
#include "io/cloud/cloud.h"
#include "io/result/result_fields.h"

namespace pcl::lodd::detail {
namespace {

/// PCLPointField numbers its types from 1, in the order of Type.
constexpr int kLastDatatype = PCLPointField::FLOAT64;
Type typeOf(const PCLPointField& field) { return static_cast<Type>(field.datatype - 1); }

void require(bool holds, const std::string& fault) {
  if (!holds) throw std::invalid_argument(fault);
}

PCLPointField axisField(const PCLPointCloud2& cloud, const std::string& name) {
  const auto field = std::find_if(cloud.fields.begin(), cloud.fields.end(),
                                  [&](const auto& f) { return boost::iequals(f.name, name); });
  require(field != cloud.fields.end(), "the cloud has no field " + name);
  require(field->datatype >= 1 && field->datatype <= kLastDatatype,
          "field " + name + " has an unknown type");
  require(std::size_t{field->offset} + sizeOf(typeOf(*field)) <= cloud.point_step,
          "field " + name + " lies beyond the point's end");
  return *field;
}

/// Adds a field in place of its namesake.
void putField(const PCLPointField& field, std::vector<PCLPointField>& fields) {
  fields.erase(std::remove_if(fields.begin(), fields.end(),
                              [&](const PCLPointField& f) { return f.name == field.name; }),
               fields.end());
  fields.push_back(field);
}

template <typename T>
void storeInOrder(std::uint8_t* to, T value, bool big_endian) {
  std::memcpy(to, &value, sizeof value);
  if (big_endian) std::reverse(to, to + sizeof value);
}

}  // namespace

Message::Message(const PCLPointCloud2& layout, const std::uint8_t* data, std::size_t bytes)
    : data_(data) {
  layout_.header = layout.header;
  layout_.height = layout.height;
  layout_.width = layout.width;
  layout_.fields = layout.fields;
  layout_.is_bigendian = layout.is_bigendian;
  layout_.point_step = layout.point_step;
  layout_.row_step = layout.row_step;
  const std::size_t row_bytes = std::size_t{layout_.width} * layout_.point_step;
  // Some publishers leave row_step unset in an unorganised cloud.
  const std::size_t row_step = layout_.height == 1 ? row_bytes : layout_.row_step;
  require(size() > 0, "the cloud is empty");
  require(row_bytes > 0 && row_step >= row_bytes, "row_step is less than width times point_step");
  require(bytes >= row_bytes && (bytes - row_bytes) / row_step >= layout_.height - 1,
          "the data is shorter than the width, height and steps promise");
  require(size() <= kMostPoints, "the cloud has too many points");
  contiguous_ = row_step == row_bytes;
  axes_ = {axisField(layout_, "x"), axisField(layout_, "y"), axisField(layout_, "z")};
}

const std::uint8_t* Message::record(std::size_t row) const {
  if (contiguous_) return data_ + row * layout_.point_step;
  return data_ + row / layout_.width * layout_.row_step + row % layout_.width * layout_.point_step;
}

Eigen::Vector3d Message::position(std::size_t row) const {
  const std::uint8_t* point = record(row);
  const auto value = [&](const PCLPointField& axis) {
    const char* bytes = reinterpret_cast<const char*>(point) + axis.offset;
    if (layout_.is_bigendian == 0) return loadAs(typeOf(axis), bytes);
    std::array<char, sizeof(double)> reversed{};
    std::reverse_copy(bytes, bytes + sizeOf(typeOf(axis)), reversed.begin());
    return loadAs(typeOf(axis), reversed.data());
  };
  return {value(axes_[0]), value(axes_[1]), value(axes_[2])};
}

Result Message::detect(const Options& options) const {
  // A message of one row is no range image, but its rows of 0 0 0 are a driver's all the same.
  const Sensor sensor{Eigen::Vector3d::Zero(), static_cast<int>(layout_.width)};
  const auto rows = static_cast<Eigen::Index>(size());
  const auto from_copy = [&](auto zero) {
    using Scalar = decltype(zero);
    Matrix<Scalar> points(rows, 3);
    const Job job(options.threads);
    parallelEach(size(), kLightGrain,
                 [&](std::size_t row) { points.row(row) = position(row).cast<Scalar>(); });
    return lodd::detect(MatrixRef<Scalar>(points), options, sensor);
  };
  const auto is_float = [](const PCLPointField& axis) { return typeOf(axis) == Type::f32; };
  if (!std::all_of(axes_.begin(), axes_.end(), is_float)) return from_copy(0.0);

  const std::uint8_t* first = data_ + axes_[0].offset;
  constexpr std::size_t kSize = sizeof(float);
  const bool is_matrix =
      contiguous_ && layout_.is_bigendian == 0 && axes_[1].offset == axes_[0].offset + kSize &&
      axes_[2].offset == axes_[1].offset + kSize && layout_.point_step % kSize == 0 &&
      reinterpret_cast<std::uintptr_t>(first) % kSize == 0;
  if (!is_matrix) return from_copy(0.0F);
  const Eigen::Map<const Matrix<float>, 0, Eigen::OuterStride<>> in_place(
      reinterpret_cast<const float*>(first), rows, 3,
      Eigen::OuterStride<>(layout_.point_step / kSize));
  return lodd::detect(MatrixRef<float>(in_place), options, sensor);
}

std::vector<Eigen::Vector3d> Message::outline(const Loop& loop) const {
  std::vector<Eigen::Vector3d> positions;
  positions.reserve(loop.indices.size());
  for (const int row : loop.indices) positions.push_back(position(row));
  return positions;
}

template <typename RowOf>
PCLPointCloud2 Message::withLabels(const Result& result, std::size_t count, std::uint32_t height,
                                   const RowOf& row_of) const {
  // Each label takes four bytes, so that all stay aligned.
  const bool has_faces = !result.face_ids.empty();
  const std::uint32_t first = (layout_.point_step + 3) / 4 * 4;
  PCLPointCloud2 cloud = layout_;
  putField({kScoreField, first, PCLPointField::FLOAT32, 1}, cloud.fields);
  putField({kClassField, first + 4, PCLPointField::UINT8, 1}, cloud.fields);
  putField({kLoopField, first + 8, PCLPointField::INT32, 1}, cloud.fields);
  if (has_faces) putField({kFaceField, first + 12, PCLPointField::INT32, 1}, cloud.fields);
  cloud.height = height;
  cloud.width = static_cast<std::uint32_t>(count / height);
  cloud.point_step = first + (has_faces ? 16 : 12);
  cloud.row_step = cloud.point_step * cloud.width;
  cloud.is_dense = 1;
  cloud.data.resize(count * cloud.point_step);
  const bool big_endian = layout_.is_bigendian != 0;
  parallelEach(count, kLightGrain, [&](std::size_t i) {
    const std::size_t row = row_of(i);
    std::uint8_t* point = &cloud.data[i * cloud.point_step];
    std::memcpy(point, record(row), layout_.point_step);
    storeInOrder(point + first, result.scores[row], big_endian);
    point[first + 4] = static_cast<std::uint8_t>(result.classes[row]);
    storeInOrder(point + first + 8, result.loop_ids[row], big_endian);
    if (has_faces) storeInOrder(point + first + 12, result.face_ids[row], big_endian);
  });
  return cloud;
}

PCLPointCloud2 Message::labelled(const Result& result) const {
  PCLPointCloud2 cloud =
      withLabels(result, size(), layout_.height, [](std::size_t i) { return i; });
  const auto& classes = result.classes;
  cloud.is_dense = std::find(classes.begin(), classes.end(), PointClass::invalid) == classes.end();
  return cloud;
}

PCLPointCloud2 Message::boundary(const Result& result) const {
  std::vector<std::size_t> rows;
  for (std::size_t row = 0; row < size(); ++row) {
    if (isBoundary(result.classes[row])) rows.push_back(row);
  }
  return withLabels(result, rows.size(), 1, [&](std::size_t i) { return rows[i]; });
}

}  // namespace pcl::lodd::detail
