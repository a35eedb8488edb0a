#include "tasks/cloud_tasks.h"

#include <map>

#include "boundary/measure.h"
#include "io/crs/work_frame.h"
#include "io/mesh/open_edges.h"
#include "io/result/result_fields.h"
#include "io/result/tour.h"
#include "measure/fit_shapes.h"
#include "measure/outlines.h"
#include "pipeline/mesh.h"

namespace pcl::lodd::detail {
namespace {

/// Calls work(points, frame) with the coordinates in the cloud's work frame.
template <typename Work>
auto inWorkFrame(const Cloud& cloud, const Work& work) {
  if (!WorkFrame::needed(cloud.crs)) {
    return std::visit([&](const auto& points) { return work(points, std::optional<WorkFrame>()); },
                      cloud.coordinates());
  }
  Matrix<double> points = cloud.doubleCoordinates();
  const std::optional<WorkFrame> frame = WorkFrame::enter(cloud.crs, points);
  return work(points, frame);
}

Revision byFaces(const Cloud& cloud) {
  return [&](const Points& points, Traced& traced) {
    if (cloud.faces.empty() || !cloud.too_sparse.empty()) return;
    judgeByFaces(borderOf(points, cloud.faces), traced.edges.sampling.spacing,
                 traced.boundary.contours);
  };
}

void moveToInput(const WorkFrame& frame, const Cloud& cloud, Filling& filling, Mesh* mesh) {
  for (HolePatch& patch : filling.patches) {
    for (Eigen::Vector3d& point : patch.points) point = frame.toInput(point);
  }
  for (std::size_t i = 0; mesh != nullptr && i < mesh->vertices.size(); ++i) {
    Eigen::Vector3d& vertex = mesh->vertices[i];
    const auto row = static_cast<std::size_t>(mesh->rows[i]);
    // The scan's own points come back to the last digit.
    const bool own = row < cloud.size && frame.toWork(cloud.position(row)) == vertex;
    vertex = own ? cloud.position(row) : frame.toInput(vertex);
  }
}

/// Null unless the cloud has an order that fits its loops. A program that relabels a cloud without
/// knowing the field leaves a stale one.
const Field* storedOrder(const Cloud& cloud, const Result& result) {
  const Field* order = cloud.find(kOrderField);
  for (std::size_t row = 0; order != nullptr && row < cloud.size; ++row) {
    const double place = order->value(row);
    if (!std::isfinite(place) || (place != 0 && result.loop_ids[row] < 0)) return nullptr;
  }
  return order;
}

Loop loopInOrder(const Field& order, const std::vector<int>& rows) {
  std::map<double, int> path;
  Loop loop;
  for (const int row : rows) {
    if (order.value(row) != 0) path.emplace(std::abs(order.value(row)), row);
    if (order.value(row) < 0) loop.closed = false;
  }
  for (const auto& [place, row] : path) loop.indices.push_back(row);
  return loop;
}

}  // namespace

Result detectIn(const Cloud& cloud, Options options) {
  Result result = inWorkFrame(cloud, [&](const auto& points, const auto& frame) {
    Sensor sensor = cloud.sensor();
    if (frame) frame->moveToWork(options);
    if (frame) frame->moveToWork(sensor);
    using Scalar = typename std::decay_t<decltype(points)>::Scalar;
    Result found = detectAny<Scalar>(points, options, sensor, byFaces(cloud));
    if (frame) frame->moveToInput(found);
    return found;
  });
  if (!cloud.too_sparse.empty() && options.method == Method::automatic) {
    withdrawBoundaries(result, cloud.too_sparse);
  }
  return result;
}

Meshing meshIn(const Cloud& cloud, Options options, std::optional<FillOptions> choice) {
  if (!cloud.too_sparse.empty()) throw std::invalid_argument(cloud.too_sparse);
  return inWorkFrame(cloud, [&](const auto& points, const auto& frame) {
    Sensor sensor = cloud.sensor();
    if (frame) frame->moveToWork(options);
    if (frame) frame->moveToWork(sensor);
    if (frame && choice && choice->viewpoint) choice->viewpoint = frame->toWork(*choice->viewpoint);
    using Scalar = typename std::decay_t<decltype(points)>::Scalar;
    Meshing made = meshAny<Scalar>(points, options, sensor, choice, byFaces(cloud));
    if (frame) frame->moveToInput(made.result);
    if (frame) moveToInput(*frame, cloud, made.filling, &made.mesh);
    return made;
  });
}

std::pair<Filling, std::optional<Mesh>> fillIn(const Cloud& cloud, const std::vector<Loop>& loops,
                                               FillOptions options) {
  return inWorkFrame(cloud, [&](const auto& points, const auto& frame) {
    const Eigen::Vector3d viewpoint = options.viewpoint.value_or(cloud.sensor().viewpoint);
    options.viewpoint = frame ? frame->toWork(viewpoint) : viewpoint;
    Filling filling = fill(points, loops, options);
    std::optional<Mesh> mesh;
    using Scalar = typename std::decay_t<decltype(points)>::Scalar;
    if (!cloud.faces.empty())
      mesh = closeHoles(Points(MatrixRef<Scalar>(points)), cloud.faces, loops, options, filling);
    if (frame) moveToInput(*frame, cloud, filling, mesh ? &*mesh : nullptr);
    return std::pair(std::move(filling), std::move(mesh));
  });
}

std::optional<Result> restoreResult(const Cloud& cloud) {
  std::optional<Result> result = storedResult(cloud);
  if (!result) return std::nullopt;
  Matrix<double> points = cloud.doubleCoordinates();
  points.conservativeResize(Eigen::NoChange, std::min<Eigen::Index>(points.cols(), 3));
  const WorkFrame frame = WorkFrame::enter(cloud.crs, points);
  std::map<int, std::vector<int>> members;
  for (int row = 0; row < points.rows(); ++row) {
    const int id = result->loop_ids[row];
    if (id >= 0 && points.row(row).allFinite()) members[id].push_back(row);
  }
  const Field* order = storedOrder(cloud, *result);
  for (const auto& [id, rows] : members) {
    Loop loop = order != nullptr ? loopInOrder(*order, rows) : tourThrough(points, rows);
    loop.id = id;
    loop.kind = result->classes[rows[0]] == PointClass::hole ? LoopKind::hole : LoopKind::rim;
    if (loop.indices.size() >= 3) result->loops.push_back(std::move(loop));
  }
  if (result->loops.empty()) return result;
  // A cloud does not store its view, so only a range image is measured as its sensor saw it.
  Sensor sensor = cloud.sensor();
  frame.moveToWork(sensor);
  Scan scan(Points(MatrixRef<double>(points)), sensor);
  const bool is_image = scan.grid() != nullptr;
  TracedBoundary boundary = boundaryOf(result->loops, scan.points());
  for (Contour& contour : boundary.contours) measure(contour);
  const Viewpoint viewpoint{sensor.viewpoint, is_image, is_image, false, is_image};
  fitShapes(boundary.contours, scan, viewpoint);
  outlineLoops(boundary.contours, viewpoint);
  result->loops = numberedLoops(boundary);
  for (Loop& loop : result->loops) frame.moveToInput(loop);
  return result;
}

}  // namespace pcl::lodd::detail
