// The page of a Python Result. pcl_lodd/_page.py gathers the arguments.
#include "pages.h"

#include <pybind11/stl.h>

#include "core/option_table.h"
#include "core/parallel.h"
#include "files.h"
#include "os/output_file.h"
#include "page/form.h"
#include "page/page.h"

namespace pcl::lodd::app {
namespace {

namespace py = pybind11;

/// The options in which one of them has the value that an attribute names.
Options named(const char* option, const py::object& name) {
  return detail::parseOptions({{option, name.cast<std::string>()}});
}

Eigen::Vector3d toVector(const py::object& values) {
  return Eigen::Vector3d(values.cast<std::array<double, 3>>().data());
}

double numberIn(const py::handle& object, const char* name) {
  return object.attr(name).cast<double>();
}

Loop toLoop(const py::handle& given, std::size_t rows) {
  Loop loop{given.attr("id").cast<int>(),
            given.attr("kind").cast<std::string>() == "hole" ? LoopKind::hole : LoopKind::rim,
            given.attr("closed").cast<bool>(),
            given.attr("indices").cast<std::vector<int>>(),
            toVector(given.attr("center")),
            toVector(given.attr("normal")),
            numberIn(given, "diameter"),
            numberIn(given, "perimeter"),
            numberIn(given, "area"),
            numberIn(given, "missing")};
  const auto is_row = [&](int row) { return static_cast<std::size_t>(row) < rows; };
  if (loop.indices.empty() || !std::all_of(loop.indices.begin(), loop.indices.end(), is_row)) {
    throw std::invalid_argument("a loop's indices must be rows of the points");
  }
  loop.cause = named("causes", given.attr("cause")).causes.at(0);
  if (const py::object shape = given.attr("shape"); !shape.is_none()) {
    loop.shape = {named("shapes", shape.attr("type")).shapes.at(0),
                  toVector(shape.attr("center")),
                  toVector(shape.attr("axis")),
                  toVector(shape.attr("normal")),
                  numberIn(shape, "length"),
                  numberIn(shape, "width"),
                  numberIn(shape, "uncertainty")};
  }
  return loop;
}

Result toResult(const py::object& given, std::size_t rows) {
  using Bytes = py::array_t<std::uint8_t, py::array::c_style | py::array::forcecast>;
  const auto classes = given.attr("classes").cast<Bytes>();
  if (static_cast<std::size_t>(classes.size()) != rows) {
    throw std::invalid_argument("a result needs a class for each point");
  }
  Result result;
  result.classes.resize(rows);
  std::transform(classes.data(), classes.data() + rows, result.classes.begin(),
                 [](std::uint8_t kind) { return static_cast<PointClass>(kind); });
  for (const py::handle& loop : given.attr("loops")) result.loops.push_back(toLoop(loop, rows));
  result.ratio = numberIn(given, "ratio");
  result.note = given.attr("note").cast<std::string>();
  result.view = named("view", given.attr("view")).view;
  result.spacing = numberIn(given, "spacing");
  return result;
}

/// The first `axes` columns are the coordinates.
py::bytes pageText(const std::string& title, const Columns& columns, std::size_t axes,
                   const py::object& viewpoint, const std::string& wkt,
                   const std::map<std::string, std::string>& given, const py::object& shown) {
  detail::Cloud cloud = toCloud(columns);
  for (std::size_t axis = 0; axis < axes; ++axis) cloud.axes.push_back(cloud.fields.at(axis).name);
  const Result result = toResult(shown, cloud.size);
  const Options options = detail::parseOptions(given);
  detail::Report report(result, options.method);
  report.crs = detail::crsOfWkt(wkt);
  const Eigen::Vector3d position = toVector(viewpoint);
  std::string page;
  {
    const py::gil_scoped_release release;
    const detail::Job job(options.threads);
    page = pageOf(title, report, cloud, result.classes, position);
  }
  return page;
}

void writePage(const std::string& path, const std::string& page) {
  const py::gil_scoped_release release;
  detail::OutputFile file(path);
  file.write(page);
  file.commit();
}

}  // namespace

void definePages(py::module_& module) {
  module.def("page", pageText).def("write_page", writePage);
  module.attr("has_pages") = !pageForm().empty();
}

}  // namespace pcl::lodd::app
