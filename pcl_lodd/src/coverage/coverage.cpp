#include "coverage/coverage.h"

#include <Eigen/Geometry>
#include <algorithm>

#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

struct Ring {
  const Loop* loop;
  Polygon polygon;
  double area;
  Eigen::AlignedBox2d box;
};

/// Where the edge from a to b crosses the height y, which lies between theirs.
double crossingAt(const Eigen::Vector2d& a, const Eigen::Vector2d& b, double y) {
  return a.x() + (y - a.y()) / (b.y() - a.y()) * (b.x() - a.x());
}

/// A point well inside a ring. A vertex would not do, since neighbouring rings may share it.
Eigen::Vector2d innerPoint(const Ring& ring) {
  const double y = ring.box.center().y();
  std::vector<double> crossings;
  const Eigen::Vector2d* before = &ring.polygon.back();
  for (const Eigen::Vector2d& vertex : ring.polygon) {
    if ((before->y() > y) != (vertex.y() > y)) crossings.push_back(crossingAt(*before, vertex, y));
    before = &vertex;
  }
  std::sort(crossings.begin(), crossings.end());
  Eigen::Vector2d best = ring.box.center();
  double widest = 0;
  for (std::size_t i = 1; i < crossings.size(); i += 2) {
    if (crossings[i] - crossings[i - 1] <= widest) continue;
    widest = crossings[i] - crossings[i - 1];
    best.x() = crossings[i] - widest / 2;
  }
  return best;
}

/// For rings in falling order of area: the smallest one around each, or -1. Each edge meets only
/// the inner points at its own heights, so a long shore with many ponds stays cheap.
std::vector<int> parentsOf(const std::vector<Ring>& rings) {
  std::vector<Eigen::Vector2d> points(rings.size());
  std::transform(rings.begin(), rings.end(), points.begin(), innerPoint);
  std::vector<int> rising = sequence<int>(rings.size());
  std::sort(rising.begin(), rising.end(),
            [&](int a, int b) { return points[a].y() < points[b].y(); });
  const auto from = [&](double y) {
    return std::partition_point(rising.begin(), rising.end(),
                                [&](int i) { return points[i].y() < y; });
  };
  std::vector<int> parents(rings.size(), -1), crossed;
  std::vector<bool> inside(rings.size());
  for (int outer = 0; outer < static_cast<int>(rings.size()); ++outer) {
    const Eigen::Vector2d* before = &rings[outer].polygon.back();
    for (const Eigen::Vector2d& vertex : rings[outer].polygon) {
      const auto [low, high] = std::minmax(before->y(), vertex.y());
      for (auto i = from(low); i != rising.end() && points[*i].y() < high; ++i) {
        if (*i <= outer || !rings[outer].box.contains(points[*i]) ||
            crossingAt(*before, vertex, points[*i].y()) > points[*i].x()) {
          continue;
        }
        inside[*i] = !inside[*i];
        crossed.push_back(*i);
      }
      before = &vertex;
    }
    for (const int i : crossed) {
      if (inside[i]) parents[i] = outer;
      inside[i] = false;
    }
    crossed.clear();
  }
  return parents;
}

}  // namespace

double areaOf(const std::vector<Region>& regions) {
  double area = 0;
  for (const Region& region : regions) area += region.area;
  return area;
}

Coverage coverageOf(const std::vector<Contour>& contours) {
  std::vector<Ring> rings;
  for (const Contour& contour : contours) {
    Ring ring{&contour.loop, {}, 0, {}};
    for (const Vertex& vertex : contour.vertices) {
      ring.box.extend(ring.polygon.emplace_back(vertex.position.head<2>()));
    }
    ring.area = std::abs(signedArea(ring.polygon));
    if (ring.area > 0) rings.push_back(std::move(ring));
  }
  std::stable_sort(rings.begin(), rings.end(),
                   [](const Ring& a, const Ring& b) { return a.area > b.area; });
  const std::vector<int> parents = parentsOf(rings);

  // A rim within land, such as a roof's, adds nothing to the map. Its host then stands for it.
  std::vector<int> hosts = sequence<int>(rings.size());
  std::vector<Region> regions(rings.size());
  for (std::size_t i = 0; i < rings.size(); ++i) {
    const int host = parents[i] < 0 ? -1 : hosts[parents[i]];
    if (host >= 0 && rings[host].loop->kind == LoopKind::rim &&
        rings[i].loop->kind == LoopKind::rim) {
      hosts[i] = host;
      continue;
    }
    regions[i] = {rings[i].loop->id, {rings[i].polygon}, rings[i].area};
    if (host < 0) continue;
    regions[host].rings.push_back(rings[i].polygon);
    regions[host].area = std::max(0.0, regions[host].area - rings[i].area);
  }
  Coverage coverage;
  for (std::size_t i = 0; i < rings.size(); ++i) {
    auto& list = rings[i].loop->kind == LoopKind::hole ? coverage.holes : coverage.land;
    if (!regions[i].rings.empty()) list.push_back(std::move(regions[i]));
  }
  std::sort(coverage.holes.begin(), coverage.holes.end(),
            [](const Region& a, const Region& b) { return a.loop < b.loop; });
  return coverage;
}

}  // namespace pcl::lodd::detail
