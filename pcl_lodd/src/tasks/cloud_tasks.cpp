#include "tasks/cloud_tasks.h"

#include <pcl/lodd/detect.h>

#include <map>

#include "boundary/measure.h"
#include "boundary/tour.h"
#include "io/crs/framed.h"
#include "io/result/result_fields.h"
#include "measure/fit_shapes.h"

namespace pcl::lodd::detail {
namespace {

/// A cloud does not store its view, so only a range image is measured as its sensor saw it.
void gaugeSaved(std::vector<Loop>& loops, const Matrix<double>& rows, const Sensor& sensor) {
  Scan scan(Points(MatrixRef<double>(rows)), sensor);
  const bool is_image = scan.grid() != nullptr;
  TracedBoundary boundary = boundaryOf(loops, scan.points());
  fitShapes(boundary.contours, scan, {sensor.viewpoint, is_image, is_image, false, is_image});
  loops = numberedLoops(boundary);
}

}  // namespace

Result detectIn(const Cloud& cloud, const Options& options) {
  Result result =
      WorkFrame::needed(cloud.crs)
          ? detectInSystem(cloud.crs, cloud.doubleCoordinates(), options, cloud.sensor())
          : std::visit([&](const auto& points) { return detect(points, options, cloud.sensor()); },
                       cloud.coordinates());
  if (!cloud.too_sparse.empty() && options.method == Method::automatic) {
    withdrawBoundaries(result, cloud.too_sparse);
  }
  return result;
}

Filling fillIn(const Cloud& cloud, const std::vector<Loop>& loops, const FillOptions& choice) {
  FillOptions options = choice;
  if (!options.viewpoint) options.viewpoint = cloud.sensor().viewpoint;
  if (WorkFrame::needed(cloud.crs)) {
    return fillInSystem(cloud.crs, cloud.doubleCoordinates(), loops, options);
  }
  return std::visit([&](const auto& points) { return fill(points, loops, options); },
                    cloud.coordinates());
}

std::optional<Result> restoreResult(const Cloud& cloud, const Matrix<double>& points) {
  std::optional<Result> result = storedResult(cloud);
  if (!result) return std::nullopt;
  std::map<int, std::vector<int>> members;
  for (int row = 0; row < points.rows(); ++row) {
    if (result->loop_ids[row] >= 0) members[result->loop_ids[row]].push_back(row);
  }
  for (const auto& [id, rows] : members) {
    std::optional<Loop> loop = loopThrough(points, rows);
    if (!loop) continue;
    loop->id = id;
    loop->kind = result->classes[rows[0]] == PointClass::hole ? LoopKind::hole : LoopKind::rim;
    result->loops.push_back(std::move(*loop));
  }
  if (!result->loops.empty()) gaugeSaved(result->loops, points, cloud.sensor());
  return result;
}

}  // namespace pcl::lodd::detail
