#include "boundary/judge.h"

#include "boundary/intruders.h"
#include "boundary/measure.h"
#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

// A hole must hold a circle of this many disc radii. On a random sampling that circle would have
// held about 33 points; the largest chance gap among n points would have held about ln n + 4.
constexpr double kSmallestHole = 1.25;
// The mean cosine between the surface's normals and the loop's is 1 for a hole in a plane, -1 for
// a plane's rim, and 0 for a tube's end. It is the loop's total turning over 2 pi, for a circle.
constexpr double kHoleTurning = 0.2;
// Lengths in disc radii from which an open run is reported: as points, and as an open loop.
constexpr double kShortestLoose = 12;
constexpr double kShortestOpenLoop = 40;

// The share of a loop's length that lies on denser sampling than its sparse side.
constexpr double kSparseSide = 0.7;
// A slot that the disc only just passes through must have the area of this many smallest holes.
constexpr double kSmallestSlot = 4;

/// The disc radius on the loop's sparse side, which is the one that could explain it away.
double discRadius(const Outline& outline) {
  std::vector<std::pair<double, double>> edges;
  const auto& v = outline.vertices;
  for (std::size_t i = 0; i + 1 < v.size(); ++i) {
    edges.emplace_back((v[i].radius + v[i + 1].radius) / 2,
                       (v[i + 1].position - v[i].position).norm());
  }
  std::sort(edges.begin(), edges.end());
  double left = 0;
  for (const auto& edge : edges) left += kSparseSide * edge.second;
  for (const auto& [radius, length] : edges) {
    left -= length;
    if (left <= 0) return radius;
  }
  return v[0].radius;
}

LoopKind kindOf(const Outline& outline) {
  double turning = 0;
  for (const Vertex& vertex : outline.vertices) {
    turning += outline.loop.normal.dot(vertex.normal.cast<double>());
  }
  return turning > kHoleTurning * static_cast<double>(outline.vertices.size()) ? LoopKind::hole
                                                                               : LoopKind::rim;
}

/// A wide loop, or a long one that the disc passes through.
bool isBeyondChance(const Loop& loop, double disc) {
  const double radius = loop.diameter / 2 / disc;
  return radius >= kSmallestHole ||
         (radius >= 1 && loop.area >= kSmallestSlot * kPi * square(kSmallestHole * disc));
}

}  // namespace

void judge(Outline outline, Boundary& boundary) {
  const double disc = discRadius(outline);
  measure(outline);
  Loop& loop = outline.loop;
  loop.kind = kindOf(outline);
  if (loop.closed && loop.kind == LoopKind::hole && isBeyondChance(loop, disc) &&
      dropIntruders(outline)) {
    measure(outline);
  }
  if (isBeyondChance(loop, disc) && (loop.closed || loop.perimeter >= kShortestOpenLoop * disc)) {
    boundary.outlines.push_back(std::move(outline));
  } else if (loop.perimeter >= (loop.closed ? kShortestOpenLoop : kShortestLoose) * disc) {
    boundary.loose.insert(boundary.loose.end(), outline.vertices.begin(), outline.vertices.end());
  }
}

}  // namespace pcl::lodd::detail
