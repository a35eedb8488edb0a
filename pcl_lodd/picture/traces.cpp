#include "picture/traces.h"

#include <Eigen/Geometry>

#include "core/statistics.h"
#include "measure/drawn.h"

namespace pcl::lodd::picture {
namespace {

/// Whether a path leaves its shape's plane by more than noise explains. Noise is told by the
/// differences between neighbours, whose variance is twice its own.
bool bendsAway(const Shape& shape, const std::vector<Eigen::Vector3d>& path) {
  // From this share of the width, the shape is seen to float beside the edge.
  constexpr double kMostBend = 0.03;
  double sum = 0;
  for (std::size_t i = 0; i < path.size(); ++i) {
    const double height = shape.normal.dot(path[i] - shape.center);
    const double step = shape.normal.dot(path[(i + 1) % path.size()] - path[i]);
    sum += height * height - step * step / 2;
  }
  return sum > static_cast<double>(path.size()) * detail::square(kMostBend * shape.width);
}

std::vector<Eigen::Vector3d> drawnLine(Loop loop, std::vector<Eigen::Vector3d> path) {
  // A hole with a cause was seen by a sensor, whose rings each err in range, as if it were bent.
  const bool bent = loop.cause == Cause::unknown && bendsAway(loop.shape, path);
  // The rim of a face runs along its creases, as its shape does.
  if ((loop.kind == LoopKind::rim && loop.face < 0) || bent) loop.shape.type = ShapeType::free;
  return detail::lineOf(loop, std::move(path));
}

}  // namespace

std::vector<Trace> tracesOf(const std::vector<Loop>& loops, const LoopPath& path_of,
                            const Frame& frame) {
  std::vector<Trace> traces;
  for (Loop loop : loops) {
    std::vector<Eigen::Vector3d> path = path_of(loop);
    for (Eigen::Vector3d& point : path) point = frame.toScene(point);
    loop.shape.center = frame.toScene(loop.shape.center);
    loop.shape.length /= frame.scale();
    loop.shape.width /= frame.scale();
    Trace& trace =
        traces.emplace_back(Trace{loop.kind, loop.closed, loop.shape.type != ShapeType::free, {}});
    Eigen::AlignedBox3f box;
    for (const Eigen::Vector3d& point : drawnLine(loop, std::move(path))) {
      box.extend(trace.line.emplace_back(point.cast<float>()));
    }
    trace.centre = box.center();
    trace.normal = detail::normalOf(loop).cast<float>();
  }
  return traces;
}

Positions lineOf(const Crease& crease, const Frame& frame) {
  Positions line;
  for (const Eigen::Vector3d& point : crease.points)
    line.emplace_back(frame.toScene(point).cast<float>());
  if (crease.closed && !line.empty()) line.push_back(line.front());
  return line;
}

Eigen::Vector3f hubOf(const Positions& line) {
  Eigen::Vector3d sum = Eigen::Vector3d::Zero();
  for (const Eigen::Vector3f& point : line) sum += point.cast<double>();
  return (sum / static_cast<double>(line.size())).cast<float>();
}

Positions shortened(const Positions& line, std::size_t count) {
  if (line.size() <= count) return line;
  Positions kept;
  for (std::size_t i = 0; i < count; ++i) kept.push_back(line[i * (line.size() - 1) / (count - 1)]);
  return kept;
}

}  // namespace pcl::lodd::picture
