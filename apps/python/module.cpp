// The compiled half of the Python package. pcl_lodd/__init__.py checks and documents the arguments.
#include <pcl/lodd/cluster.h>
#include <pcl/lodd/detect.h>
#include <pcl/lodd/fill.h>
#include <pybind11/eigen.h>
#include <pybind11/numpy.h>
#include <pybind11/stl.h>

#include "core/option_table.h"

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
                     int width) {
  const Result result = unlocked(points, [&](const auto& rows) {
    return detect(rows, detail::parseOptions(given), {Eigen::Vector3d(viewpoint.data()), width});
  });
  py::list loops;
  for (const Loop& loop : result.loops) {
    loops.append(py::make_tuple(loop.id, loop.kind == LoopKind::hole ? "hole" : "rim", loop.closed,
                                toArray<int>(loop.indices), Eigen::Vector3d(loop.center),
                                Eigen::Vector3d(loop.normal), loop.diameter, loop.perimeter,
                                loop.area));
  }
  return py::make_tuple(toArray<float>(result.scores), toArray<std::uint8_t>(result.classes),
                        toArray<int>(result.loop_ids), loops, result.ratio, result.note);
}

/// The new points, each with its loop's id and its interpolated values; and the holes left open.
py::tuple fillRows(const Array<double>& points, const Array<double>& values, const Given& given,
                   const Position& viewpoint, int width, const std::vector<int>& holes) {
  const Eigen::Map<const Matrix<double>> known(values.data(), values.shape(0), values.shape(1));
  std::map<int, std::string> skipped;
  Matrix<double> table = unlocked(points, [&](const auto& rows) {
    Options options = detail::parseOptions(given);
    const FillOptions choice{holes, std::exchange(options.max_diameter, Options().max_diameter),
                             options.threads};
    const Filling filling =
        fill(rows, detect(rows, options, {Eigen::Vector3d(viewpoint.data()), width}).loops, choice);
    for (const SkippedHole& hole : filling.skipped) skipped[hole.loop_id] = hole.reason;
    std::size_t count = 0;
    for (const HolePatch& patch : filling.patches) count += patch.points.size();
    Matrix<double> added(count, 4 + known.cols());
    Eigen::Index row = 0;
    for (const HolePatch& patch : filling.patches) {
      const Matrix<double> border = known(patch.border, Eigen::all);
      for (std::size_t i = 0; i < patch.points.size(); ++i, ++row) {
        added.row(row).head<4>() << patch.points[i].transpose(), patch.loop_id;
        if (known.cols() > 0)
          added.row(row).tail(known.cols()) =
              Eigen::RowVectorXd::Map(patch.weights(i).data(), border.rows()) * border;
      }
    }
    return added;
  });
  return py::make_tuple(std::move(table), skipped);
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
}

}  // namespace pcl::lodd::app
