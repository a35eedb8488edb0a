#include "measure/nearby/band.h"

#include "core/statistics.h"
#include "measure/nearby/touches.h"

namespace pcl::lodd::detail {
namespace {

// The band's first radius, in steps. It must hold the blur of the edge, and beyond that enough
// points for the density.
constexpr double kRadius = 5;
// Even a small loop needs about six stations, which tell its inside from its outside.
constexpr double kStationsInDiameter = 2.5;
// A surface at 70 degrees to the rays is foreshortened by this much. A side that runs nearer along
// a ray leads to a flying point, and its length says nothing of the sampling.
constexpr double kMostForeshortening = 3;

/// Half of a loop's length is in sides longer than its step. Across scan lines, only a quarter may
/// be.
double stepOf(std::vector<double> sides) {
  // In a random sampling, the side that marks a half is this share of the one that marks a quarter.
  constexpr double kUsualShare = 0.8;
  std::sort(sides.begin(), sides.end(), std::greater<>());
  const double whole = std::accumulate(sides.begin(), sides.end(), 0.0);
  const auto marking = [&](double share) {
    auto side = sides.begin();
    for (double sum = *side; sum < share * whole; sum += *side) ++side;
    return *side;
  };
  return std::max(marking(0.5), kUsualShare * marking(0.25));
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
    sides.back() = std::min(sides.back(), kMostForeshortening * across);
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

bool Band::reaches(const Eigen::AlignedBox3d& box) const {
  return !box.isEmpty() &&
         std::any_of(stations.begin(), stations.end(), [&](const Vertex& station) {
           const Eigen::Vector3d& at = station.position;
           return seen(at - at.cwiseMax(box.min()).cwiseMin(box.max())).norm() <= radius;
         });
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
