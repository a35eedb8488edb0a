#include "measure/nearby/band.h"

#include "core/statistics.h"
#include "measure/nearby/touches.h"

namespace pcl::lodd::detail {
namespace {

// The band's first radius, in steps. Chosen to hold the blur of the edge, and beyond that enough
// points for the density.
constexpr double kRadius = 5;
// Chosen so that even a small loop gets about six stations, which tell its inside from its outside.
constexpr double kStationsInDiameter = 2.5;
// A surface at a chosen 70 degrees to the rays is foreshortened by this much. A side that runs
// nearer along a ray leads to a mixed pixel, and its length says nothing of the sampling.
constexpr double kMaxForeshortening = 3;

/// The length-weighted median of the sides, or across scan lines their upper quartile.
double stepOf(std::vector<double> sides) {
  // The ratio of those two in a random sampling.
  constexpr double kUsualShare = 0.8;
  std::sort(sides.begin(), sides.end(), std::greater<>());
  const double whole = std::accumulate(sides.begin(), sides.end(), 0.0);
  const auto weighted_quantile = [&](double share) {
    auto side = sides.begin();
    for (double sum = *side; sum < share * whole; sum += *side) ++side;
    return *side;
  };
  return std::max(weighted_quantile(0.5), kUsualShare * weighted_quantile(0.25));
}

}  // namespace

Band::Band(const Contour& contour, const Viewpoint& viewpoint) : from_above(viewpoint.from_above) {
  const std::vector<Vertex>& vertices = contour.vertices;
  std::vector<double> sides;
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    const Eigen::Vector3d& from = vertices[i].position;
    const Eigen::Vector3d side = seen(vertices[(i + 1) % vertices.size()].position - from);
    sides.push_back(side.norm());
    if (!viewpoint.by_rays) continue;
    const double across = side.cross((from - viewpoint.position).normalized()).norm();
    sides.back() = std::min(sides.back(), kMaxForeshortening * across);
  }
  step = stepOf(std::move(sides));
  setRadius(contour, kRadius * step);
}

void Band::setRadius(const Contour& contour, double wanted) {
  radius = wanted;
  const double apart = std::clamp(contour.loop.diameter / kStationsInDiameter, step, radius / 2);
  stations.clear();
  for (const Vertex& vertex : contour.vertices) {
    if (stations.empty() || seen(vertex.position - stations.back().position).norm() > apart) {
      stations.push_back(vertex);
    }
  }
}

Positions Band::pointsIn(const Points& points, const PointTree& tree) const {
  // The tree's floats are rounded, and the band's doubles decide.
  constexpr double kRounding = 1.02;
  Touches touches;
  for (std::size_t i = 0; i < stations.size(); ++i) {
    const Eigen::Vector3f station = points.toLocal(stations[i].position);
    const Box box = from_above ? Box::verticalLine(station) : Box::at(station);
    touches.addLeaves(tree, box, static_cast<float>(kRounding * radius * points.scale()), i);
  }
  Positions found;
  touches.forEach([&](PointId id, const auto& any) {
    const Eigen::Vector3d position = points.world(tree.row(id));
    const auto holds = [&](std::size_t i) {
      return seen(position - stations[i].position).squaredNorm() <= square(radius);
    };
    if (any(holds)) found.push_back(position);
  });
  return found;
}

}  // namespace pcl::lodd::detail
