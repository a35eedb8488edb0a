// Files as NumPy columns. pcl_lodd/_files.py checks and documents the arguments.
#include "files.h"

#include <pybind11/stl.h>

#include "io/cloud/colour.h"
#include "io/cloud/origin.h"
#include "io/cloud_file.h"
#include "io/las/las_crs.h"

namespace pcl::lodd::app {
namespace {

namespace py = pybind11;
using detail::Cloud;
using detail::Field;
using detail::Type;

py::dtype dtypeOf(Type type) {
  return withType(type, [](auto zero) { return py::dtype::of<decltype(zero)>(); });
}

/// Text from a file or a path need not be UTF-8.
py::str decoded(const std::string& text) {
  return py::bytes(text).attr("decode")("utf-8", "replace");
}

py::array toColumn(const Field& field, std::size_t rows) {
  std::vector<std::size_t> shape = {rows};
  if (field.count > 1 && !field.text) shape.push_back(field.count);
  return {field.text ? py::dtype("S" + std::to_string(field.count)) : dtypeOf(field.type), shape,
          field.bytes.data()};
}

Field toField(const std::string& name, const py::array& column) {
  const auto rows = static_cast<std::size_t>(column.shape(0));
  const bool text = column.dtype().kind() == 'S';
  for (int code = 0; code <= static_cast<int>(Type::u64); ++code) {
    const auto type = static_cast<Type>(code);
    if (text ? type != Type::u8 : !dtypeOf(type).equal(column.dtype())) continue;
    Field field(name, type, rows,
                text                ? column.itemsize()
                : column.ndim() > 1 ? column.shape(1)
                                    : 1);
    field.text = text;
    std::copy_n(static_cast<const char*>(column.data()), field.bytes.size(), field.bytes.data());
    return field;
  }
  throw std::invalid_argument("field " + name + " has a type that no format stores");
}

py::tuple readColumns(const std::string& path, const std::string& columns,
                      const std::vector<int>& classes, bool first_returns) {
  Cloud cloud;
  {
    const py::gil_scoped_release release;
    cloud = detail::readCloud(path, {columns, ""}, {classes, first_returns});
    const auto is_packed = [&](const std::string& axis) {
      return cloud.find(axis)->isPackedColour();
    };
    if (std::none_of(cloud.axes.begin(), cloud.axes.end(), is_packed)) unpackColour(cloud);
  }
  py::list axes, warnings;
  py::dict fields;
  for (const std::string& axis : cloud.axes) axes.append(toColumn(*cloud.find(axis), cloud.size));
  for (const Field& field : cloud.fields) {
    if (std::count(cloud.axes.begin(), cloud.axes.end(), field.name) != 0) continue;
    fields[decoded(field.name)] = toColumn(field, cloud.size);
  }
  for (const std::string& warning : cloud.warnings) warnings.append(decoded(warning));
  return py::make_tuple(axes, fields, cloud.viewpoint, cloud.sensor().width, cloud.too_sparse,
                        decoded(cloud.crs.wkt), py::bytes(cloud.las), warnings);
}

/// The first `axes` columns are the coordinates. Returns a warning, or nothing.
std::string writeColumns(const std::string& path, const Columns& columns, std::size_t axes,
                         const std::array<double, 7>& viewpoint, std::size_t width, bool floats,
                         const std::string& wkt, const std::string& las) {
  Cloud cloud = toCloud(columns);
  const py::gil_scoped_release release;
  for (std::size_t axis = 0; axis < axes; ++axis) cloud.axes.push_back(cloud.fields.at(axis).name);
  cloud.viewpoint = viewpoint;
  if (width > 0) cloud.height = std::max<std::size_t>(1, cloud.size / width);
  cloud.crs = detail::crsOfWkt(wkt);
  // The header of the file that was read serves for as long as it has the cloud's system.
  if (!las.empty() && lasCrs(detail::parseLasHeader(las), cloud.warnings).wkt == wkt)
    cloud.las = las;
  if (floats) useFloats(cloud);
  detail::OutputFile file(path);
  std::string warning = writeCloud(std::move(cloud), file);
  file.commit();
  return warning;
}

std::vector<int> unusedAmong(const Columns& columns, const std::vector<int>& classes,
                             bool first_returns) {
  Cloud cloud = toCloud(columns);
  choosePoints(cloud, {classes, first_returns});
  return unusedRows(cloud);
}

void translate(std::exception_ptr thrown) {
  try {
    if (thrown) std::rethrow_exception(std::move(thrown));
  } catch (const detail::FormatError& error) {
    PyErr_SetObject(PyExc_ValueError, decoded(error.what()).ptr());
  } catch (const detail::FileError& error) {
    if (error.code == 0) return PyErr_SetObject(PyExc_ValueError, decoded(error.what()).ptr());
    PyErr_SetObject(PyExc_OSError, py::make_tuple(error.code, decoded(error.what())).ptr());
  }
}

}  // namespace

Cloud toCloud(const Columns& columns) {
  Cloud cloud;
  for (const auto& [name, column] : columns) {
    cloud.size = column.shape(0);
    cloud.fields.push_back(toField(cloud.freeName(name), column));
  }
  return cloud;
}

void defineFiles(py::module_& module) {
  py::register_local_exception_translator(translate);
  module.def("read", readColumns).def("write", writeColumns);
  module.def("unused_rows", unusedAmong);
  module.def("is_wkt", [](const std::string& wkt) { return !detail::crsOfWkt(wkt).wkt.empty(); });
}

}  // namespace pcl::lodd::app
