#include "triangulate/clearance.h"

#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

// More points than this beside a vertex belong to a far denser surface.
constexpr std::size_t kMostBesideVertex = 8192;
// A probe counts the points within this share of its radius, since a resampled vertex lies half a
// cluster inside the edge.
constexpr float kProbeCore = 0.75F;

}  // namespace

Clearance::Clearance(const PointTree& input) : input_(input), ball_(kMostBesideVertex) {}

int Clearance::pointsTowards(const Eigen::Vector3f& direction) const {
  const Eigen::Vector3f centre = direction / (1 + kProbeCore);
  const Gathered& points = ball_.offsets();
  const float limit = square(kProbeCore / (1 + kProbeCore));
  int count = 0;
  for (std::size_t i = 0; i < points.size; ++i) {
    count += static_cast<int>(square(points.x[i] - centre.x()) + square(points.y[i] - centre.y()) +
                                  square(points.z[i] - centre.z()) <
                              limit);
  }
  return count;
}

bool Clearance::probe(const Eigen::Vector3f& position, float gap, Corner& corner) {
  corner.clear = 0;
  if (!ball_.load(input_, position, (1 + kProbeCore) * gap)) return false;
  constexpr float kHalfRoot = 0.70710678F;
  constexpr std::array<float, 8> kCosines = {1,  kHalfRoot,  0, -kHalfRoot,
                                             -1, -kHalfRoot, 0, kHalfRoot};
  std::array<int, 8> counts{};
  for (std::size_t i = 0; i < 8; ++i) {
    counts[i] = pointsTowards(kCosines[i] * corner.outward + kCosines[(i + 6) % 8] * corner.normal);
  }
  // Noise spills points over an edge, so a probe is empty if it has few beside the fullest one.
  // On a blurred edge itself it has half.
  constexpr float kFew = 0.35F;
  const float few = kFew * static_cast<float>(*std::max_element(counts.begin(), counts.end()));
  const Eigen::Vector3f along = corner.normal.cross(corner.outward);
  for (const float side : {-kHalfRoot, kHalfRoot}) {
    counts[0] = std::min(counts[0], pointsTowards(kHalfRoot * corner.outward + side * along));
  }
  for (std::size_t i = 0; i < 8; ++i) {
    if (static_cast<float>(counts[i]) <= few) corner.clear |= 1U << i;
  }
  return (corner.clear & 1U) != 0;
}

}  // namespace pcl::lodd::detail
