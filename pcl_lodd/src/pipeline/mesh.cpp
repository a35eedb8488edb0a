// Meshing, as its stages. docs/meshing.md describes them.
#include "pipeline/mesh.h"

#include "core/no_returns.h"
#include "core/parallel.h"
#include "core/statistics.h"
#include "mesh/assemble.h"
#include "mesh/outside.h"
#include "mesh/stitch.h"
#include "pipeline/crop.h"

namespace pcl::lodd {
namespace detail {
namespace {

// The share of a typical run that the detection and the cells take.
constexpr double kAssemblyStarts = 0.75;

void requireSurface(const Mesh& mesh, const Result& result) {
  if (!mesh.triangles.empty()) return;
  using NoHole = Diagnostics::NoHole;
  const NoHole reason = result.diagnostics.no_hole;
  throw std::invalid_argument(std::string("no mesh can be made: the points ") +
                              (reason == NoHole::too_few_points ? "are too few to form a surface"
                               : reason == NoHole::curve        ? "form a curve, and no surface"
                               : reason == NoHole::solid ? "fill a solid, and form no surface"
                                                         : "form no surface"));
}

/// A contour that the options leave out is still an edge, unless its points count as surface.
bool staysOpen(const Contour& contour, const Result& result) {
  const auto on_edge = [&](const Vertex& vertex) { return isBoundary(result.classes[vertex.row]); };
  return std::all_of(contour.vertices.begin(), contour.vertices.end(), on_edge);
}

}  // namespace

template <typename Scalar>
Meshing meshAny(const MatrixRef<Scalar>& rows, const Options& options, const Sensor& sensor,
                std::optional<FillOptions> choice, const Revision& revise) {
  if (rows.cols() != 2 && rows.cols() != 3) {
    throw std::invalid_argument("a mesh needs two or three coordinates");
  }
  if (options.method != Method::automatic || options.faces) {
    throw std::invalid_argument("a mesh takes no other method than auto, and no faces");
  }
  // 1. Detect, and keep the cell of every node.
  Options detector = options;
  detector.progress = stageOf(options.progress, 0, kAssemblyStarts);
  NodeCells cells;
  std::vector<Contour> contours;
  Viewpoint viewpoint;
  const Revision keep = [&](const Points& points, Traced& traced) {
    if (revise) revise(points, traced);
    contours = traced.boundary.contours;
    viewpoint = traced.viewpoint;
  };
  Meshing made{{}, detectAny<Scalar>(rows, detector, sensor, keep, &cells), {}};
  auto& [mesh, result, filling] = made;
  eraseIf(contours, [&](const Contour& contour) { return !staysOpen(contour, made.result); });

  // 2. Grow a manifold from the cells' triangles, and close every gap that is no loop.
  const Job job(options.threads);
  const Points points(rows);
  mesh = assemble(std::move(cells), contours, points, viewpoint.from_above);
  requireSurface(mesh, result);

  // 3. Stitch in the patches.
  if (choice) {
    choice->view = result.view;
    choice->threads = options.threads;
    choice->viewpoint = choice->viewpoint.value_or(viewpoint.position);
    const auto chosen = chosenRows(rows, options, sensor);
    filling = fill(chosen ? MatrixRef<Scalar>(*chosen) : rows, result.loops, *choice);
    stitch(mesh, points, result.loops, *choice, filling);
  }

  // 4. Choose the outside, and measure.
  const Pieces pieces(mesh);
  const auto open_cycles = openCycles(mesh);
  const auto normal_of = [&](int row) {
    return row < rows.rows() ? sensor.normals(row) : Eigen::Vector3d::Zero().eval();
  };
  faceOutside(mesh, pieces, open_cycles, viewpoint,
              sensor.normals ? normal_of : decltype(sensor.normals)());
  measure(mesh, pieces.count, open_cycles.size());
  advance(options.progress, 1, 1);
  return made;
}

template Meshing meshAny(const MatrixRef<float>&, const Options&, const Sensor&,
                         std::optional<FillOptions>, const Revision&);
template Meshing meshAny(const MatrixRef<double>&, const Options&, const Sensor&,
                         std::optional<FillOptions>, const Revision&);

Mesh closeHoles(const Points& points, const std::vector<Triangle>& faces,
                const std::vector<Loop>& loops, const FillOptions& options, Filling& filling) {
  Mesh mesh{{}, welded(faces, points), sequence<int>(points.size())};
  for (const int row : mesh.rows) mesh.vertices.push_back(points.world(row));
  const std::size_t old = mesh.triangles.size();
  stitch(mesh, points, loops, options, filling);
  measure(mesh, Pieces(mesh).count, openCycles(mesh).size());
  mesh.triangles.erase(mesh.triangles.begin(), mesh.triangles.begin() + old);
  mesh.triangles.insert(mesh.triangles.begin(), faces.begin(), faces.end());
  return mesh;
}

}  // namespace detail

Meshing mesh(const MatrixRef<double>& points, const Options& options, const Sensor& sensor,
             const std::optional<FillOptions>& filling) {
  return detail::meshAny<double>(detail::Returns(points, sensor).rows(), options, sensor, filling);
}

Meshing mesh(const MatrixRef<float>& points, const Options& options, const Sensor& sensor,
             const std::optional<FillOptions>& filling) {
  return detail::meshAny<float>(detail::Returns(points, sensor).rows(), options, sensor, filling);
}

}  // namespace pcl::lodd
