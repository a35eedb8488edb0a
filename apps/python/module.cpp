// Detecting, filling, clustering and splitting.
#include <pcl/lodd/cluster.h>
#include <pcl/lodd/detect.h>

#include "binding.h"

namespace pcl::lodd::app {
namespace {

using Indices = std::optional<Array<int>>;
template <typename Scalar>
using Rows = py::array_t<Scalar, py::array::c_style>;

template <typename Scalar>
MatrixRef<Scalar> matrixOf(const Rows<Scalar>& points) {
  return Eigen::Map<const Matrix<Scalar>>(points.data(), points.shape(0), points.shape(1));
}

Options optionsOf(const Texts& given, const Indices& indices) {
  Options options = optionsFromText(given);
  if (indices) options.surface_indices.emplace(indices->data(), indices->data() + indices->size());
  return options;
}

/// An array needs nothing of a file's cloud, and is read in place.
template <typename Scalar>
py::tuple detectRows(const Rows<Scalar>& points, const Texts& given, const Indices& indices,
                     const std::array<double, 3>& viewpoint, int width) {
  const Options options = optionsOf(given, indices);
  const MatrixRef<Scalar> rows = matrixOf(points);
  const Sensor sensor{Eigen::Vector3d(viewpoint.data()), width};
  return toTuple(unlocked([&] { return detect(rows, options, sensor); }));
}

/// The report, and the warnings.
py::tuple detectCloud(const io::Cloud& cloud, const Texts& given, const Indices& indices,
                      double pulse_spacing, const std::string& unit) {
  const Options options = optionsOf(given, indices);
  const Warnings warnings;
  const io::MapOptions map{pulse_spacing, "", unit, warnings.handler()};
  const io::Report report = unlocked([&] { return io::detect(cloud, options, map); });
  return py::make_tuple(report, warnings.list());
}

/// The new rows' fields; each patch's hole, size, error and kind; and why the others stay open.
py::tuple fillCloud(const io::Cloud& cloud, const Texts& given, const std::vector<int>& holes,
                    double max_error) {
  FillOptions choice{holes};
  choice.max_error = max_error;
  const io::Report report =
      unlocked([&] { return io::fill(cloud, optionsFromText(given), choice); });
  py::list patches;
  for (const HolePatch& patch : report.filling().patches) {
    patches.append(
        py::make_tuple(patch.loop_id, patch.points.size(), patch.error, nameOf(patch.kind)));
  }
  std::map<int, std::string> skipped;
  for (const SkippedHole& hole : report.filling().skipped) skipped[hole.loop_id] = hole.reason;
  return py::make_tuple(columnsOf(report.cloud(), cloud.size()), patches, skipped);
}

py::array clusterRows(const Rows<double>& points, const Texts& given, bool dbscan, double eps,
                      int min_points, bool scale, bool peel) {
  const Options detector = optionsFromText(given);
  const auto algorithm =
      dbscan ? ClusterOptions::Algorithm::dbscan : ClusterOptions::Algorithm::kmeans;
  const ClusterOptions options{algorithm, detector.clusters, eps, min_points, scale,
                               peel,      detector};
  const MatrixRef<double> rows = matrixOf(points);
  return toArray<int>(unlocked([&] { return cluster(rows, options); }));
}

py::tuple splitRows(const Rows<double>& points, const Texts& given, double share) {
  const MatrixRef<double> rows = matrixOf(points);
  const Split sets = unlocked([&] { return split(rows, share, optionsFromText(given)); });
  return py::make_tuple(toArray<int>(sets.train), toArray<int>(sets.test));
}

Texts optionHelp() {
  Texts help;
  for (const OptionDescription& option : describeOptions()) help[option.name] = option.help;
  return help;
}

}  // namespace

PYBIND11_MODULE(_core, module) {
  module.attr("version") = PCL_LODD_VERSION;
  defineFiles(module);
  defineReports(module);
  module.def("detect_rows", detectRows<float>).def("detect_rows", detectRows<double>);
  module.def("detect", detectCloud).def("fill", fillCloud);
  module.def("cluster", clusterRows).def("split", splitRows).def("option_help", optionHelp);
}

}  // namespace pcl::lodd::app
