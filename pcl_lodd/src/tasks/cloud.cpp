#include <pcl/lodd/io/table.h>

#include <iostream>
#include <map>

#include "io/cloud/colour.h"
#include "io/cloud/field_names.h"
#include "io/cloud/origin.h"
#include "io/cloud_file.h"
#include "io/las/las_crs.h"
#include "paper/cluster/agreement.h"
#include "tasks/access.h"

namespace pcl::lodd::detail {
namespace {

static_assert(static_cast<int>(io::Field::Type::u64) == static_cast<int>(Type::u64));
Type typeOf(const io::Field& view) { return static_cast<Type>(view.type); }

const char* rowOf(const io::Field& view, std::size_t row) {
  const std::size_t stride = view.stride > 0 ? view.stride : view.count * sizeOf(typeOf(view));
  return static_cast<const char*>(view.data) + row * stride;
}

Field copyOf(const io::Field& view, std::size_t rows) {
  if (view.count == 0 || (view.data == nullptr && rows > 0)) {
    throw std::invalid_argument("field " + view.name + " has no values");
  }
  Field field(view.name, typeOf(view), rows, view.count);
  field.text = view.text;
  const std::size_t size = field.rowSize();
  if (view.stride == 0) {
    std::copy_n(rowOf(view, 0), rows * size, field.bytes.data());
  } else {
    for (std::size_t row = 0; row < rows; ++row) std::copy_n(rowOf(view, row), size, field.at(row));
  }
  return field;
}

io::Cloud readWith(const std::string& path, const ColumnChoice& columns,
                   const io::ReadOptions& options) {
  Cloud cloud = readCloud(path, columns, {options.classes, options.first_returns}, options.sample);
  for (const std::string& warning : cloud.warnings) warnAbout(path, warning, options.warn);
  const auto is_packed = [&](const auto& axis) { return cloud.find(axis)->isPackedColour(); };
  if (options.unpack_color && std::none_of(cloud.axes.begin(), cloud.axes.end(), is_packed)) {
    unpackColour(cloud);
  }
  return Access::wrap<io::Cloud>(std::move(cloud));
}

}  // namespace

void warnAbout(const std::string& path, const std::string& warning,
               const io::WarningHandler& warn) {
  if (warning.empty()) return;
  if (warn) return warn(path + ": " + warning);
  std::cerr << "warning: " + path + ": " + warning + "\n";
}

Eigen::Vector3d copyFields(const io::Cloud& cloud, const std::vector<io::Field>& targets) {
  Cloud source = Access::read(cloud);
  const std::vector<int> unused = unusedRows(source);
  useFloats(source);
  standardiseNames(source, kPlyNormal, kPcdNormal);
  subtractOrigin(source);
  packColour(source);
  for (const char* axis : {"x", "y", "z"}) {
    for (const int row : unused) source.find(axis)->set(row, NAN);
  }
  for (const io::Field& target : targets) {
    const bool is_colour = target.name == "rgb" || target.name == "rgba";
    const Field* from = source.find(target.name);
    if (from == nullptr && is_colour) from = source.find(target.name == "rgb" ? "rgba" : "rgb");
    if (from == nullptr || from->text || from->count != target.count) continue;
    const bool as_is = from->type == typeOf(target) ||
                       (from->isPackedColour() && sizeOf(typeOf(target)) == from->rowSize());
    Field converted(target.name, typeOf(target), 1, target.count);
    for (std::size_t row = 0; row < source.size; ++row) {
      for (std::size_t i = 0; !as_is && i < target.count; ++i) {
        converted.set(0, from->value(row, i), i);
      }
      std::copy_n(as_is ? from->at(row) : converted.at(0), converted.rowSize(),
                  const_cast<char*>(rowOf(target, row)));
    }
  }
  return *source.origin;
}

}  // namespace pcl::lodd::detail

namespace pcl::lodd::io {

double Field::value(std::size_t row) const {
  return loadAs(detail::typeOf(*this), detail::rowOf(*this, row));
}

Cloud::Cloud(std::size_t size, const std::vector<Field>& fields, const Metadata& metadata)
    : data_(std::make_shared<detail::Cloud>()) {
  const auto require = [](bool holds, const std::string& fault) {
    if (!holds) throw std::invalid_argument(fault);
  };
  require(size <= detail::kMostPoints, "the cloud has too many points");
  require(metadata.width == 0 || (metadata.width > 0 && size % metadata.width == 0),
          "the width does not divide the number of points");
  require(metadata.axes.size() >= 2, "a point needs at least two coordinates");
  detail::Cloud& cloud = *data_;
  cloud.size = size;
  for (Field field : fields) {
    field.name = cloud.freeName(field.name);
    cloud.fields.push_back(detail::copyOf(field, size));
  }
  for (const std::string& name : metadata.axes) {
    const detail::Field* axis = cloud.find(name);
    require(axis != nullptr && axis->count == 1, "no field holds the one coordinate " + name);
    cloud.axes.push_back(axis->name);
  }
  cloud.viewpoint = metadata.viewpoint;
  if (metadata.width > 0) cloud.height = std::max<std::size_t>(1, size / metadata.width);
  cloud.too_sparse = metadata.too_sparse;
  cloud.faces = metadata.faces;
  for (const detail::Triangle& face : cloud.faces) {
    if (*std::max_element(face.begin(), face.end()) < size) continue;
    throw std::invalid_argument("a face's corners must be rows of the points");
  }
  cloud.crs = detail::crsOfWkt(metadata.crs);
  require(cloud.crs.wkt.empty() == metadata.crs.empty(),
          "crs must be the WKT of a coordinate system");
  try {
    const std::string& las = metadata.las_header;
    if (!las.empty()) {
      const detail::LasHeader header = detail::parseLasHeader(las);
      cloud.scales = header.scales();
      if (lasCrs(header, cloud.warnings).wkt == metadata.crs) cloud.las = las;
    }
    choosePoints(cloud, {metadata.classes, metadata.first_returns});
  } catch (const detail::FormatError& error) {
    throw std::invalid_argument(error.what());
  }
}

std::size_t Cloud::size() const { return data_->size; }

std::vector<Field> Cloud::fields() const {
  std::vector<Field> views;
  for (const detail::Field& field : data_->fields) {
    views.push_back({field.name, static_cast<Field::Type>(field.type), field.bytes.data(),
                     field.count, field.text});
  }
  return views;
}

Metadata Cloud::metadata() const {
  const detail::Cloud& cloud = *data_;
  const bool has_returns = cloud.find("return_number") != nullptr;
  return {cloud.axes,
          cloud.viewpoint,
          cloud.sensor().width,
          cloud.crs.wkt,
          cloud.las,
          cloud.choice.classes,
          cloud.choice.first_returns && has_returns,
          cloud.too_sparse,
          cloud.faces};
}

Matrix<double> Cloud::points() const { return data_->doubleCoordinates(); }

std::vector<Rgb> Cloud::colors() const { return coloursOf(*data_); }

Cloud Cloud::select(const std::vector<int>& rows) const {
  const auto is_row = [&](int row) { return static_cast<std::size_t>(row) < size(); };
  if (!std::all_of(rows.begin(), rows.end(), is_row)) {
    throw std::invalid_argument("the rows to select must be the cloud's");
  }
  return detail::Access::wrap<Cloud>(data_->select(rows));
}

void Cloud::setField(const Field& field) {
  const detail::Field* old = data_->find(field.name);
  if (old != nullptr && old->count != field.count &&
      std::count(data_->axes.begin(), data_->axes.end(), old->name) != 0) {
    throw std::invalid_argument("coordinate " + field.name + " must have one value in each point");
  }
  detail::Field copy = detail::copyOf(field, size());
  detail::Access::edit(*this).put(std::move(copy));
}

Cloud read(const std::string& path, const ReadOptions& options) {
  return detail::readWith(path, {options.columns, ""}, options);
}

std::vector<std::string> inputFormats() {
  std::vector<std::string> names;
  for (const detail::Format& format : detail::formats()) names.push_back(format.name);
  return names;
}

Table readTable(const std::string& path, const std::string& label_column,
                const ReadOptions& options) {
  // A point cloud's other fields, such as colour, are no coordinates.
  const detail::Format* format = detail::formatNamed(detail::extensionOf(path));
  const bool is_cloud = format != nullptr && format->kind != detail::Format::Kind::table;
  const std::string columns = options.columns.empty() && !is_cloud ? "all" : options.columns;
  Table table{detail::readWith(path, {columns, label_column}, options), {}};
  if (label_column.empty()) return table;
  const detail::Cloud& cloud = detail::Access::read(table.cloud);
  try {
    const detail::Field& field = cloud.fields[detail::findColumn(fieldNames(cloud), label_column)];
    std::map<std::string_view, int> numbers;
    for (std::size_t row = 0; row < cloud.size; ++row) {
      const std::string_view label(field.at(row), field.rowSize());
      table.labels.push_back(numbers.emplace(label, numbers.size()).first->second);
    }
  } catch (const detail::FormatError& error) {
    throw FileError(path, error.what());
  }
  return table;
}

ClusterScores scoreClusters(const Table& table, const std::vector<int>& clusters) {
  if (clusters.size() != table.labels.size()) {
    throw std::invalid_argument("each row needs a cluster and a true label");
  }
  const detail::Agreement agreement = detail::compareLabels(clusters, table.labels);
  return {agreement.accuracy, agreement.nmi};
}

}  // namespace pcl::lodd::io
