#include "tasks/map_tasks.h"

#include "coverage/voids.h"
#include "io/result/result_fields.h"
#include "pipeline/labels.h"

namespace pcl::lodd::detail {
namespace {

Eigen::Vector3d positionOf(const Matrix<double>& points, Eigen::Index row) {
  return {points(row, 0), points(row, 1), points.cols() > 2 ? points(row, 2) : 0};
}

void replaceLoops(const TracedBoundary& boundary, const Matrix<double>& points,
                  const WorkFrame& frame, Result& result) {
  withdrawBoundaries(result, "");
  result.note.clear();
  label(boundary, points, result);
  for (const Contour& contour : boundary.contours) {
    Loop& loop = result.loops.emplace_back(contour.loop);
    for (const Vertex& vertex : contour.vertices)
      loop.indices.push_back(static_cast<int>(vertex.row));
    frame.moveToInput(loop);
  }
}

/// `path_of` gives positions in the work frame.
Coverage nest(const std::vector<Loop>& loops, const WorkFrame& frame, const LoopPath& path_of) {
  std::vector<Contour> contours;
  for (const Loop& loop : loops) {
    Contour& contour = contours.emplace_back(Contour{{}, loop});
    for (const Eigen::Vector3d& position : path_of(loop)) contour.vertices.push_back({position, 0});
  }
  return inInputFrame(coverageOf(contours), frame);
}

Coverage coverageIn(const Cloud& cloud, const Options& options, double pulse_spacing,
                    Result& result) {
  Matrix<double> points = cloud.doubleCoordinates();
  const WorkFrame frame = WorkFrame::enter(cloud.crs, points);
  if (pulse_spacing > 0) {
    Voids voids = findVoids(footprintOf(points, pulse_spacing), pulse_spacing, options);
    replaceLoops(voids.boundary, points, frame, result);
    return inInputFrame(std::move(voids.coverage), frame);
  }
  return nest(result.loops, frame, [&](const Loop& loop) {
    std::vector<Eigen::Vector3d> path;
    for (const int row : loop.indices) path.push_back(positionOf(points, row));
    return path;
  });
}

}  // namespace

void requireMap(const Cloud& cloud) {
  if (cloud.axes.size() > 3) throw std::invalid_argument("a map takes two or three coordinates");
  requireMap(cloud.crs);
}

Coverage coverageAlong(const Report& report, const LoopPath& path_of) {
  requireMap(report.crs);
  PlanSum sum = PlanSum::Zero();
  for (const Loop& loop : report.loops) sum += PlanSum(loop.center.x(), loop.center.y(), 1);
  const WorkFrame frame(report.crs, sum);
  return nest(report.loops, frame, [&](const Loop& loop) {
    std::vector<Eigen::Vector3d> path = path_of(loop);
    for (Eigen::Vector3d& position : path) position = frame.toWork(position);
    return path;
  });
}

Report reportOn(const Cloud& cloud, const Options& options, const MapRequest& request,
                Result& result) {
  std::optional<Coverage> coverage;
  if (wantsCoverage(request, cloud.crs, !cloud.las.empty(), result.view, result.loops)) {
    coverage = coverageIn(cloud, options, request.pulse_spacing, result);
  }
  Report report(result, options.method);
  report.crs = cloud.crs;
  report.coverage = std::move(coverage);
  return report;
}

}  // namespace pcl::lodd::detail
