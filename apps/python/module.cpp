// Detecting, tracking, filling, meshing, clustering and splitting.
#include <pcl/lodd/cluster.h>
#include <pcl/lodd/detect.h>
#include <pcl/lodd/tracker.h>

#include "binding.h"

namespace pcl::lodd::app {
namespace {

using Triple = std::array<double, 3>;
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
                     const Triple& viewpoint, int width) {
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

std::map<int, std::string> skippedIn(const io::Report& report) {
  std::map<int, std::string> skipped;
  for (const SkippedHole& hole : report.filling().skipped) skipped[hole.loop_id] = hole.reason;
  return skipped;
}

template <typename Stored, typename Item>
py::array toTriples(const std::vector<Item>& list) {
  static_assert(sizeof(Item) == 3 * sizeof(Stored));
  return Array<Stored>(std::vector<std::size_t>{list.size(), 3},
                       reinterpret_cast<const Stored*>(list.data()));
}

/// The new rows' fields; each patch's hole, size, error and kind; why the others stay open; and
/// the triangles of a mesh.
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
  return py::make_tuple(columnsOf(report.cloud(), cloud.size()), patches, skippedIn(report),
                        toTriples<int>(report.mesh().triangles));
}

/// The report, the colours of its cloud, and then the members of a Python Mesh.
py::tuple meshCloud(const io::Cloud& cloud, const Texts& given, const Indices& indices,
                    const std::optional<std::vector<int>>& holes, double max_error) {
  const Options options = optionsOf(given, indices);
  std::optional<FillOptions> choice;
  if (holes) choice.emplace(FillOptions{*holes}).max_error = max_error;
  const io::Report report = unlocked([&] { return io::mesh(cloud, options, choice); });
  const Mesh& made = report.mesh();
  return py::make_tuple(report, toTriples<std::uint8_t>(report.cloud().colors()),
                        toTriples<double>(made.vertices), toTriples<int>(made.triangles),
                        toArray<int>(made.rows), made.area, made.volume, made.pieces,
                        made.open_loops, skippedIn(report));
}

py::list writeMesh(const io::Report& report, const std::string& path, bool floats) {
  const Warnings warnings;
  unlocked([&] {
    io::write(report, {{path, io::Content::mesh}}, {"", floats, false, "", warnings.handler()});
  });
  return warnings.list();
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

/// Each hole is its id, its centre, and its length, width and diameter. So is each track, after its
/// own id and before its number of frames.
py::list updateTracker(HoleTracker& tracker,
                       const std::vector<std::tuple<int, Triple, double, double, double>>& holes,
                       const std::array<double, 16>& pose) {
  std::vector<Loop> loops(holes.size());
  for (std::size_t i = 0; i < holes.size(); ++i) {
    Loop& loop = loops[i];
    Triple center;
    std::tie(loop.id, center, loop.shape.length, loop.shape.width, loop.diameter) = holes[i];
    loop.center = loop.shape.center = Eigen::Vector3d(center.data());
  }
  py::list tracks;
  const Eigen::Isometry3d to_fixed(Eigen::Matrix4d(pose.data()).transpose());
  for (const Track& track : tracker.update(loops, to_fixed)) {
    tracks.append(py::make_tuple(track.id, track.loop, Array<double>(3, track.center.data()),
                                 track.length, track.width, track.diameter, track.frames));
  }
  return tracks;
}

Texts optionHelp() {
  Texts help;
  for (const OptionDescription& option : describeOptions()) help[option.name] = option.help;
  return help;
}

}  // namespace

PYBIND11_MODULE(_core, module) {
  module.attr("version") = PCL_LODD_VERSION;
  module.attr("pybind11_version") = py::make_tuple(PYBIND11_VERSION_MAJOR, PYBIND11_VERSION_MINOR);
  defineFiles(module);
  defineReports(module);
  module.def("detect_rows", detectRows<float>).def("detect_rows", detectRows<double>);
  module.def("detect", detectCloud).def("fill", fillCloud);
  py::class_<HoleTracker>(module, "HoleTracker")
      .def(py::init<int>())
      .def("update", updateTracker)
      .def("reset", &HoleTracker::reset);
  module.def("mesh", meshCloud).def("write_mesh", writeMesh);
  module.def("cluster", clusterRows).def("split", splitRows).def("option_help", optionHelp);
}

}  // namespace pcl::lodd::app
