#include "picture/traces.h"

#include <Eigen/Geometry>

#include "core/statistics.h"
#include "measure/drawn.h"

namespace pcl::lodd::app {
namespace {

/// Whether a path leaves its figure's plane by more than noise explains. Noise is told by the
/// differences between neighbours, whose variance is twice its own.
bool bendsAway(const Shape& shape, const std::vector<Eigen::Vector3d>& path) {
  // From this share of the width, the figure is seen to float beside the edge.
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
  if (loop.kind == LoopKind::rim || bent) loop.shape.type = ShapeType::free;
  return detail::lineOf(loop, std::move(path));
}

}  // namespace

std::vector<Eigen::Vector3d> pathIn(const detail::Cloud& cloud, const Loop& loop) {
  std::vector<Eigen::Vector3d> path(loop.indices.size());
  for (std::size_t i = 0; i < path.size(); ++i) path[i] = cloud.position(loop.indices[i]);
  return path;
}

std::vector<Trace> tracesOf(const std::vector<Loop>& loops, const detail::LoopPath& path_of,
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

Positions shortened(const Positions& line, std::size_t count) {
  if (line.size() <= count) return line;
  Positions kept;
  for (std::size_t i = 0; i < count; ++i) kept.push_back(line[i * (line.size() - 1) / (count - 1)]);
  return kept;
}

EdgeDistance::EdgeDistance(const std::vector<Trace>& traces, bool from_above)
    : from_above_(from_above) {
  // A traced line's steps are about a spacing, and this many pieces place it to a sixth of that.
  constexpr std::size_t kPiecesInStep = 3;
  // A fitted figure has few steps, so its pieces go by its whole length.
  constexpr std::size_t kFewestPieces = 200;
  Positions middles;
  for (const Trace& trace : traces) {
    float length = 0;
    for (std::size_t i = 1; i < trace.line.size(); ++i) {
      length += (trace.line[i] - trace.line[i - 1]).norm();
    }
    const float piece = length / std::max(kFewestPieces, kPiecesInStep * trace.line.size());
    for (std::size_t i = 1; piece > 0 && i < trace.line.size(); ++i) {
      const Eigen::Vector3f step = trace.line[i] - trace.line[i - 1];
      const int pieces = static_cast<int>(std::ceil(step.norm() / piece));
      for (int j = 0; j < pieces; ++j) {
        middles.emplace_back(trace.line[i - 1] + step * (j + 0.5F) / pieces);
        if (from_above) middles.back().z() = 0;
        halves_.push_back(step.norm() / pieces / 2);
      }
    }
  }
  if (!middles.empty()) tree_.emplace(detail::Points::ofLocal(detail::asRows(middles)));
}

float EdgeDistance::operator()(Eigen::Vector3f position, float limit) const {
  if (!tree_) return limit;
  if (from_above_) position.z() = 0;
  // A piece's middle is farther than its nearest point, so the search goes beyond the limit.
  const detail::Neighbour nearest = tree_->closest(position, 4 * limit * limit);
  if (nearest.id == detail::kNoPointId) return limit;
  const float half = halves_[tree_->row(nearest.id)];
  return std::min(limit, std::sqrt(std::max(nearest.squared_distance - half * half, 0.0F)));
}

}  // namespace pcl::lodd::app
