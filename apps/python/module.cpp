// The compiled half of the Python package. pcl_lodd/__init__.py checks and documents the arguments.
#include <pcl/lodd/cluster.h>
#include <pcl/lodd/detail/blend.h>
#include <pcl/lodd/detect.h>
#include <pcl/lodd/fill.h>
#include <pybind11/eigen.h>
#include <pybind11/numpy.h>
#include <pybind11/stl.h>

#include "core/option_table.h"
#include "core/points.h"
#include "files.h"
#include "io/crs/framed.h"
#include "io/result/summary.h"
#include "pages.h"

namespace pcl::lodd::app {
namespace {

namespace py = pybind11;
using Given = std::map<std::string, std::string>;
using Position = std::array<double, 3>;
template <typename Scalar>
using Array = py::array_t<Scalar, py::array::c_style>;

template <typename Stored, typename T>
py::array toArray(const std::vector<T>& values) {
  return py::array_t<Stored>(static_cast<py::ssize_t>(values.size()),
                             reinterpret_cast<const Stored*>(values.data()));
}

py::tuple toTuple(const Shape& shape) {
  return py::make_tuple(detail::shapeName(shape.type), Eigen::Vector3d(shape.center),
                        Eigen::Vector3d(shape.axis), Eigen::Vector3d(shape.normal), shape.length,
                        shape.width, shape.uncertainty);
}

/// Runs work(rows) with the GIL released.
template <typename Scalar, typename Work>
auto unlocked(const Array<Scalar>& points, const Work& work) {
  const MatrixRef<Scalar> rows =
      Eigen::Map<const Matrix<Scalar>>(points.data(), points.shape(0), points.shape(1));
  const py::gil_scoped_release release;
  return work(rows);
}

template <typename Scalar>
py::tuple detectRows(const Array<Scalar>& points, const Given& given, const Position& viewpoint,
                     int width, const std::string& wkt) {
  const Result result = unlocked(points, [&](const auto& rows) {
    const Options options = detail::parseOptions(given);
    const Sensor sensor{Eigen::Vector3d(viewpoint.data()), width};
    const detail::Crs crs = detail::crsOfWkt(wkt);
    return detail::WorkFrame::needed(crs)
               ? detectInSystem(crs, rows.template cast<double>(), options, sensor)
               : detect(rows, options, sensor);
  });
  py::list loops;
  for (const Loop& loop : result.loops) {
    loops.append(py::make_tuple(loop.id, loop.kind == LoopKind::hole ? "hole" : "rim", loop.closed,
                                toArray<int>(loop.indices), Eigen::Vector3d(loop.center),
                                Eigen::Vector3d(loop.normal), loop.diameter, loop.perimeter,
                                loop.area, loop.missing, detail::causeName(loop.cause),
                                loop.closed ? py::object(toTuple(loop.shape)) : py::none()));
  }
  return py::make_tuple(toArray<float>(result.scores), toArray<std::uint8_t>(result.classes),
                        toArray<int>(result.loop_ids), loops, result.ratio, result.note,
                        detail::viewName(result.view), result.spacing);
}

/// The new points, their holes' ids, their colours and their normals; the holes left open; and
/// each patch's error and kind. `colours` and `normals` have no columns if the user gave none.
py::tuple fillRows(const Array<double>& points, const Array<double>& colours,
                   const Array<double>& normals, const Given& given, const Position& viewpoint,
                   int width, const std::string& wkt, const std::optional<std::vector<int>>& holes,
                   double max_error) {
  std::vector<double> new_points, new_colours, new_normals;
  std::vector<int> ids;
  std::map<int, std::string> skipped, kinds;
  std::map<int, double> errors;
  const auto append = [](std::vector<double>& list, const Eigen::Vector3d& v) {
    list.insert(list.end(), v.begin(), v.end());
  };
  unlocked(points, [&](Matrix<double> rows) {
    Options options = detail::parseOptions(given);
    if (holes && holes->empty()) return;
    FillOptions choice = detail::takeFillOptions(options, holes.value_or(std::vector<int>()));
    Sensor sensor{Eigen::Vector3d(viewpoint.data()), width};
    const detail::WorkFrame frame = detail::WorkFrame::enter(detail::crsOfWkt(wkt), rows);
    frame.moveToWork(options);
    frame.moveToWork(sensor);
    const Result result = detect(rows, options, sensor);
    choice.max_error = max_error;
    choice.view = result.view;
    choice.viewpoint = options.viewpoint.value_or(sensor.viewpoint);
    const Filling filling = fill(rows, result.loops, choice);
    for (const SkippedHole& hole : filling.skipped) skipped[hole.loop_id] = hole.reason;
    const detail::Points cloud{MatrixRef<double>(rows)};
    for (const HolePatch& patch : filling.patches) {
      errors[patch.loop_id] = patch.error;
      kinds[patch.loop_id] = detail::patchKindName(patch.kind);
      const detail::Border border(patch, [&](int row) { return cloud.world(row); });
      for (std::size_t i = 0; i < patch.points.size(); ++i) {
        const detail::Blend blend(patch, border, i);
        append(new_points, frame.toInput(patch.points[i]));
        ids.push_back(patch.loop_id);
        for (py::ssize_t channel = 0; channel < colours.shape(1); ++channel) {
          new_colours.push_back(blend.mean([&](int row) { return colours.at(row, channel); }));
        }
        if (normals.shape(1) == 0) continue;
        append(new_normals,
               blend.normal([&](int row) { return Eigen::Vector3d(normals.data(row)); }));
      }
    }
  });
  return py::make_tuple(toArray<double>(new_points), toArray<int>(ids),
                        toArray<double>(new_colours), toArray<double>(new_normals), skipped, errors,
                        kinds);
}

py::array clusterRows(const Array<double>& points, const Given& given, bool dbscan, double eps,
                      int min_points, bool scale, bool peel) {
  const Options detector = detail::parseOptions(given);
  const auto algorithm =
      dbscan ? ClusterOptions::Algorithm::dbscan : ClusterOptions::Algorithm::kmeans;
  const ClusterOptions options{algorithm, detector.clusters, eps, min_points, scale,
                               peel,      detector};
  return toArray<int>(unlocked(points, [&](const auto& rows) { return cluster(rows, options); }));
}

py::tuple splitRows(const Array<double>& points, const Given& given, double share) {
  const Split sets = unlocked(
      points, [&](const auto& rows) { return split(rows, share, detail::parseOptions(given)); });
  return py::make_tuple(toArray<int>(sets.train), toArray<int>(sets.test));
}

std::map<std::string, std::string> optionHelp() {
  std::map<std::string, std::string> help;
  for (const detail::OptionSpec& spec : detail::optionTable()) help[spec.name] = spec.help;
  return help;
}

}  // namespace

PYBIND11_MODULE(_core, module) {
  module.attr("version") = PCL_LODD_VERSION;
  module.def("detect", detectRows<float>).def("detect", detectRows<double>);
  module.def("fill", fillRows)
      .def("cluster", clusterRows)
      .def("split", splitRows)
      .def("option_help", optionHelp);
  defineFiles(module);
  definePages(module);
}

}  // namespace pcl::lodd::app
