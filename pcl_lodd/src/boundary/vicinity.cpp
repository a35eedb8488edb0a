#include "boundary/vicinity.h"

#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

constexpr double kBesideInDiscs = 3;

std::vector<Eigen::Vector3d> closedPositions(const std::vector<Outline>& outlines) {
  std::vector<Eigen::Vector3d> positions;
  for (const Outline& outline : outlines) {
    if (!outline.loop.closed) continue;
    for (const Vertex& vertex : outline.vertices) positions.push_back(vertex.position);
  }
  return positions;
}

}  // namespace

Vicinity::Vicinity(const std::vector<Outline>& outlines)
    : positions_(closedPositions(outlines)),
      points_(MatrixRef<double>(asRows(positions_))),
      tree_(points_) {}

bool Vicinity::holds(const Vertex& vertex) const {
  return tree_.size() > 0 && tree_.closest(points_.toLocal(vertex.position)).squared_distance <
                                 square(kBesideInDiscs * vertex.radius * points_.scale());
}

bool Vicinity::holdsHalfOf(const Outline& outline) const {
  const auto& v = outline.vertices;
  const std::size_t held =
      std::count_if(v.begin(), v.end(), [&](const Vertex& at) { return holds(at); });
  return 2 * held >= v.size();
}

}  // namespace pcl::lodd::detail
