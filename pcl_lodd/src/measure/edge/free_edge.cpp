// The smoothed loop has the edge's form, but noise has moved it into the hole. The loop and the
// points beside it are mapped onto a circle, whose fit then gives that offset.
#include "measure/edge/edge_fits.h"

#include "core/statistics.h"
#include "measure/edge/plane_grid.h"

namespace pcl::lodd::detail {
namespace {

// The smoothing length in steps. Chosen to average a few vertices.
constexpr double kPiece = 2;
// A small loop is smoothed over less, so that it keeps this many pieces and its form. Chosen.
constexpr std::size_t kMinPieces = 20;

/// The centroids of equal pieces of a closed line, counter-clockwise.
Polygon smoothed(const Polygon& loop) {
  const double length = perimeterOf(loop);
  Polygon centroids(std::max(static_cast<std::size_t>(length / kPiece), kMinPieces),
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
  if (signedArea(loop) < 0) std::reverse(centroids.begin(), centroids.end());
  return centroids;
}

/// Maps the points beside a closed line onto a circle of the same length, and returns its radius.
/// Each keeps its signed distance, and their angles are uniform, so the density is preserved.
double mapToCircle(const Polygon& line, double band_radius, Polygon& points) {
  const double golden_angle = kPi * (3 - std::sqrt(5.0));
  const PlaneGrid grid(points);
  // Squared, and negative inside.
  std::vector<double> distances(points.size(), std::numeric_limits<double>::infinity());
  double length = 0;
  for (std::size_t i = 0, before = line.size() - 1; i < line.size(); before = i++) {
    const Eigen::Vector2d side = line[i] - line[before], way = side.normalized();
    const double end = side.norm();
    grid.forEachNear(line[i] - side / 2, band_radius, [&](std::uint32_t index) {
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

std::optional<double> freeDiameter(const Projection& projection, bool& too_blurred) {
  const Polygon line = smoothed(projection.loop);
  Projection mapped = projection;
  const double size = 2 * mapToCircle(line, projection.band_radius, mapped.surface);
  const Primitive circle{ShapeType::circle, {0, 0}, {1, 0}, size, size};
  const std::vector<PrimitiveFit> fits = fitBlurredEdge(mapped, {circle}, too_blurred);
  if (fits.empty()) return std::nullopt;
  const double growth = fits[0].primitive.width - size, diameter = 2 * inscribedRadius(line);
  if (std::abs(growth) > std::min(projection.band_radius, diameter)) return std::nullopt;
  return diameter + growth;
}

}  // namespace pcl::lodd::detail
