#include "tasks/map_tasks.h"

#include "coverage/voids.h"
#include "io/gis/layer_files.h"
#include "io/result/result_fields.h"
#include "pipeline/labels.h"
#include "survey/pulse_spacing.h"
#include "tasks/access.h"

namespace pcl::lodd::detail {
namespace {

Eigen::Vector3d positionOf(const Matrix<double>& points, Eigen::Index row) {
  return {points(row, 0), points(row, 1), points.cols() > 2 ? points(row, 2) : 0};
}

void replaceLoops(const TracedBoundary& boundary, const Matrix<double>& points,
                  const WorkFrame& frame, Result& result) {
  withdrawBoundaries(result, "");
  label(boundary, points, result);
  for (const Contour& contour : boundary.contours) {
    Loop& loop = result.loops.emplace_back(contour.loop);
    for (const Vertex& vertex : contour.vertices)
      loop.indices.push_back(static_cast<int>(vertex.row));
    frame.moveToInput(loop);
  }
}

/// `path_of` gives positions in the work frame.
std::vector<Contour> contoursOf(const std::vector<Loop>& loops, const LoopPath& path_of) {
  std::vector<Contour> contours;
  for (const Loop& loop : loops) {
    Contour& contour = contours.emplace_back(Contour{{}, loop});
    for (const Eigen::Vector3d& position : path_of(loop)) contour.vertices.push_back({position, 0});
  }
  return contours;
}

Coverage coverageIn(const Cloud& cloud, const Options& options, double pulse_spacing,
                    Result& result) {
  Matrix<double> points = cloud.doubleCoordinates();
  const WorkFrame frame = WorkFrame::enter(cloud.crs, points);
  const std::vector<Contour> contours = contoursOf(result.loops, [&](const Loop& loop) {
    std::vector<Eigen::Vector3d> path;
    for (const int row : loop.indices) path.push_back(positionOf(points, row));
    return path;
  });
  if (pulse_spacing == 0) return inInputFrame(coverageOf(contours), frame);
  Voids voids =
      findVoids(shoreOf(points, points.rows(), pulse_spacing), contours, pulse_spacing, options);
  replaceLoops(voids.boundary, points, frame, result);
  result.note = std::move(voids.note);
  return inInputFrame(std::move(voids.coverage), frame);
}

}  // namespace

void requireMap(const Cloud& cloud) {
  if (cloud.axes.size() > 3) throw std::invalid_argument("a map takes two or three coordinates");
  requireMap(cloud.crs);
}

MapRequest prepareForMap(io::Cloud& cloud, const io::MapOptions& map) {
  const MapRequest request{spacingIn(Access::read(cloud).crs, map.pulse_spacing, map.spacing_unit),
                           !map.polygon_file.empty()};
  if (request.layers) requireLayers(map.polygon_file, Access::read(cloud).crs);
  if (request.layers || request.pulse_spacing > 0) requireMap(Access::read(cloud));
  if (request.pulse_spacing > 0) {
    PointChoice& choice = Access::edit(cloud).choice;
    choice.first_returns = choice.measured_only = true;
  }
  return request;
}

void warnOfVoids(const Report& report, const io::MapOptions& map) {
  warnAbout("--usgs-voids", spacingWarning(report), map.warn);
}

Coverage coverageAlong(const Report& report, const LoopPath& path_of) {
  requireMap(report.crs);
  PlanSum sum = PlanSum::Zero();
  for (const Loop& loop : report.loops) sum += PlanSum(loop.center.x(), loop.center.y(), 1);
  const WorkFrame frame(report.crs, sum);
  const std::vector<Contour> contours = contoursOf(report.loops, [&](const Loop& loop) {
    std::vector<Eigen::Vector3d> path = path_of(loop);
    for (Eigen::Vector3d& position : path) position = frame.toWork(position);
    return path;
  });
  return inInputFrame(coverageOf(contours), frame);
}

Report reportOn(const Cloud& cloud, const Options& options, const MapRequest& request,
                Result& result) {
  std::optional<Coverage> coverage;
  // The rims of faces lie side by side, and bound no land.
  const bool is_map = request.layers || result.face_ids.empty();
  if (is_map && wantsCoverage(request, cloud.crs, !cloud.las.empty(), result.view, result.loops)) {
    coverage = coverageIn(cloud, options, request.pulse_spacing, result);
  }
  Report report(result, options.method);
  report.has_faces = report.has_faces || options.faces;
  report.crs = cloud.crs;
  report.coverage = std::move(coverage);
  return report;
}

}  // namespace pcl::lodd::detail
