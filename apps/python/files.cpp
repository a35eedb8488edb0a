// Clouds as NumPy columns.
#include "binding.h"

namespace pcl::lodd::app {
namespace {

using Columns = std::vector<std::pair<std::string, py::array>>;

/// In the order of io::Field::Type.
constexpr std::array kDtypes = {"i1", "u1", "i2", "u2", "i4", "u4", "f4", "f8", "i8", "u8"};

io::Field toField(const std::string& name, const py::array& column) {
  const auto stride = static_cast<std::size_t>(column.strides(0));
  if (column.dtype().kind() == 'S') {
    const auto length = static_cast<std::size_t>(column.itemsize());
    return {name, io::Field::Type::u8, column.data(), length, true, stride};
  }
  const auto count = static_cast<std::size_t>(column.ndim() > 1 ? column.shape(1) : 1);
  for (std::size_t type = 0; type < kDtypes.size(); ++type) {
    if (!py::dtype(kDtypes[type]).equal(column.dtype())) continue;
    return {name, static_cast<io::Field::Type>(type), column.data(), count, false, stride};
  }
  throw std::invalid_argument("field " + name + " has a type that no format stores");
}

io::Cloud toCloud(const Columns& columns, const std::vector<std::string>& axes,
                  const std::array<double, 7>& viewpoint, int width, const std::string& crs,
                  const std::string& las_header, const std::vector<int>& classes,
                  bool first_returns, const std::string& too_sparse,
                  const Array<std::uint32_t>& faces) {
  std::vector<io::Field> fields;
  for (const auto& [name, column] : columns) fields.push_back(toField(name, column));
  io::Metadata metadata{axes,       viewpoint, width,         crs,
                        las_header, classes,   first_returns, too_sparse};
  for (py::ssize_t i = 0; i < faces.shape(0); ++i) {
    metadata.faces.push_back({faces.at(i, 0), faces.at(i, 1), faces.at(i, 2)});
  }
  const std::size_t size = columns.at(0).second.shape(0);
  return unlocked([&] { return io::Cloud(size, fields, metadata); });
}

py::tuple readCloud(const std::string& path, const std::string& columns,
                    const std::vector<int>& classes, bool first_returns, std::size_t sample) {
  const Warnings warnings;
  const io::Cloud cloud = unlocked([&] {
    return io::read(path, {columns, classes, first_returns, sample, true, warnings.handler()});
  });
  const io::Metadata metadata = cloud.metadata();
  py::list axes;
  for (const std::string& axis : metadata.axes) axes.append(decoded(axis));
  const Array<std::uint32_t> faces(std::vector<std::size_t>{metadata.faces.size(), 3},
                                   reinterpret_cast<const std::uint32_t*>(metadata.faces.data()));
  return py::make_tuple(axes, columnsOf(cloud), metadata.viewpoint, metadata.width,
                        metadata.too_sparse, decoded(metadata.crs), py::bytes(metadata.las_header),
                        faces, warnings.list());
}

py::list writeCloud(const io::Cloud& cloud, const std::string& path, bool floats) {
  const Warnings warnings;
  unlocked([&] { io::write(cloud, path, {"", floats, false, "", warnings.handler()}); });
  return warnings.list();
}

py::array pointsOf(const io::Cloud& cloud) {
  const Matrix<double> points = cloud.points();
  return Array<double>({points.rows(), points.cols()}, points.data());
}

void translate(std::exception_ptr thrown) {
  try {
    if (thrown) std::rethrow_exception(std::move(thrown));
  } catch (const std::invalid_argument& error) {
    PyErr_SetObject(PyExc_ValueError, decoded(error.what()).ptr());
  } catch (const io::FileError& error) {
    if (error.code == 0) return PyErr_SetObject(PyExc_ValueError, decoded(error.what()).ptr());
    PyErr_SetObject(PyExc_OSError, py::make_tuple(error.code, decoded(error.what())).ptr());
  }
}

}  // namespace

py::str decoded(const std::string& text) {
  return py::bytes(text).attr("decode")("utf-8", "replace");
}

io::WarningHandler Warnings::handler() const {
  return [texts = texts_](const std::string& text) { texts->push_back(text); };
}

py::list Warnings::list() const {
  py::list list;
  for (const std::string& text : *texts_) list.append(decoded(text));
  return list;
}

py::dict columnsOf(const io::Cloud& cloud, std::size_t first) {
  py::dict columns;
  for (const io::Field& field : cloud.fields()) {
    const py::dtype type(field.text ? "S" + std::to_string(field.count)
                                    : kDtypes.at(static_cast<std::size_t>(field.type)));
    const std::size_t count = field.text ? 1 : field.count;
    std::vector<std::size_t> shape = {cloud.size() - first};
    if (count > 1) shape.push_back(count);
    columns[decoded(field.name)] = py::array(
        type, shape, static_cast<const char*>(field.data) + first * count * type.itemsize());
  }
  return columns;
}

void defineFiles(py::module_& module) {
  py::register_local_exception_translator(translate);
  py::class_<io::Cloud>(module, "Cloud", py::module_local())
      .def(py::init(&toCloud))
      .def("points", pointsOf)
      .def("write", writeCloud);
  module.def("read", readCloud);
}

}  // namespace pcl::lodd::app
