// The smoothed loop has the edge's form, but noise has moved it into the hole. Bent into a circle,
// along with the points beside it, it lets the fit of a circle tell by how much.
#include "measure/edge/free_edge.h"

#include "core/statistics.h"
#include "measure/edge/blurred_edge.h"
#include "measure/edge/plane_grid.h"

namespace pcl::lodd::detail {
namespace {

// In steps. A piece of this length takes in a few vertices, whose errors then cancel.
constexpr double kPiece = 2;
// A small loop has shorter pieces, since fewer than this many would leave little of its form.
constexpr std::size_t kFewestPieces = 20;

/// The centroids of equal pieces of a closed line, counter-clockwise.
Polygon smoothed(const Polygon& loop) {
  double length = 0, area = 0;
  for (std::size_t i = 0, before = loop.size() - 1; i < loop.size(); before = i++) {
    length += (loop[i] - loop[before]).norm();
    area += cross(loop[before], loop[i]);
  }
  Polygon centroids(std::max(static_cast<std::size_t>(length / kPiece), kFewestPieces),
                    Eigen::Vector2d::Zero());
  const double piece = length / static_cast<double>(centroids.size());
  std::size_t at = 0;
  double room = piece;
  for (std::size_t i = 0, before = loop.size() - 1; i < loop.size(); before = i++) {
    const Eigen::Vector2d way = (loop[i] - loop[before]).normalized();
    for (double left = (loop[i] - loop[before]).norm(); left > 0 && at < centroids.size();) {
      const double taken = std::min(left, room);
      centroids[at] += taken / piece * (loop[i] - (left - taken / 2) * way);
      left -= taken;
      room -= taken;
      if (room > 0) continue;
      room = piece;
      ++at;
    }
  }
  if (area < 0) std::reverse(centroids.begin(), centroids.end());
  return centroids;
}

/// Moves the points beside a closed line to a circle of the same length, and returns its radius.
/// Each keeps its distance, and they are spread evenly round it, so the density stays.
double bend(const Polygon& line, double reach, Polygon& points) {
  const double golden_angle = kPi * (3 - std::sqrt(5.0));
  const PlaneGrid grid(points);
  // Squared, and negative inside.
  std::vector<double> distances(points.size(), std::numeric_limits<double>::infinity());
  double length = 0;
  for (std::size_t i = 0, before = line.size() - 1; i < line.size(); before = i++) {
    const Eigen::Vector2d side = line[i] - line[before], way = side.normalized();
    const double end = side.norm();
    grid.forEachNear(line[i] - side / 2, reach, [&](std::uint32_t index) {
      const Eigen::Vector2d offset = points[index] - line[before];
      const double squared = (offset - std::clamp(offset.dot(way), 0.0, end) * way).squaredNorm();
      if (squared < std::abs(distances[index]))
        distances[index] = std::copysign(squared, cross(offset, way));
    });
    length += end;
  }
  const double radius = length / (2 * kPi);
  points.clear();
  for (const double squared : distances) {
    const double out = radius + std::copysign(std::sqrt(std::abs(squared)), squared);
    const double angle = golden_angle * static_cast<double>(points.size());
    if (std::isfinite(out) && out > 0)
      points.emplace_back(out * std::cos(angle), out * std::sin(angle));
  }
  return radius;
}

}  // namespace

std::optional<double> freeDiameter(const Facet& facet, bool& too_blurred) {
  const Polygon line = smoothed(facet.loop);
  Facet bent = facet;
  const double size = 2 * bend(line, facet.reach, bent.surface);
  const Figure circle{ShapeType::circle, {0, 0}, {1, 0}, size, size};
  const std::vector<Fit> fits = fitBlurredEdge(bent, {circle}, too_blurred);
  if (fits.empty()) return std::nullopt;
  const double growth = fits[0].figure.width - size, diameter = 2 * inscribedRadius(line);
  if (std::abs(growth) > std::min(facet.reach, diameter)) return std::nullopt;
  return diameter + growth;
}

}  // namespace pcl::lodd::detail
