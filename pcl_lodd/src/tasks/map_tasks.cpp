#include "tasks/map_tasks.h"

#include <map>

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

Coverage coverageIn(const Cloud& cloud, const Options& options, double pulse_spacing,
                    Result& result) {
  Matrix<double> points = cloud.doubleCoordinates();
  const WorkFrame frame = WorkFrame::enter(cloud.crs, points);
  if (pulse_spacing > 0) {
    Voids voids = findVoids(footprintOf(points, pulse_spacing), pulse_spacing, options);
    replaceLoops(voids.boundary, points, frame, result);
    return inInputFrame(std::move(voids.coverage), frame);
  }
  std::vector<Contour> contours;
  for (const Loop& loop : result.loops) {
    Contour& contour = contours.emplace_back(Contour{{}, loop});
    for (const int row : loop.indices) contour.vertices.push_back({positionOf(points, row), 0});
  }
  return inInputFrame(coverageOf(contours), frame);
}

}  // namespace

Report reportOn(const Cloud& cloud, const Options& options, const MapRequest& request,
                Result& result) {
  const bool asked = request.layers || request.pulse_spacing > 0;
  if (asked && cloud.axes.size() > 3)
    throw std::invalid_argument("a map takes two or three coordinates");
  if (asked) requireMap(cloud.crs);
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
