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

int Clearance::pointsTowards(float along, float outward, float height) const {
  const auto& [x, y, z] = local_;
  int count = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    count += static_cast<int>(
        square(x[i] - along) + square(y[i] - outward) + square(z[i] - height) < square(kProbeCore));
  }
  return count;
}

bool Clearance::probe(const Eigen::Vector3f& position, float gap, float thickness, Corner& corner) {
  corner.clear = 0;
  const float radius = std::hypot((1 + kProbeCore) * gap, thickness);
  if (!(gap > 0) || !ball_.load(input_, position, radius)) return false;
  const Eigen::Vector3f along = corner.normal.cross(corner.outward);
  for (std::vector<float>& values : local_) values.resize(ball_.size());
  for (std::size_t i = 0; i < ball_.size(); ++i) {
    const Eigen::Vector3f offset = ball_.offset(i) * (radius / gap);
    const float height = offset.dot(corner.normal);
    local_[0][i] = offset.dot(along);
    local_[1][i] = offset.dot(corner.outward);
    local_[2][i] = height - std::clamp(height, -thickness / gap, thickness / gap);
  }
  constexpr float kHalfRoot = 0.70710678F;
  constexpr std::array<float, 8> kCosines = {1,  kHalfRoot,  0, -kHalfRoot,
                                             -1, -kHalfRoot, 0, kHalfRoot};
  std::array<int, 8> counts{};
  for (std::size_t i = 0; i < 8; ++i) {
    counts[i] = pointsTowards(0, kCosines[i], kCosines[(i + 6) % 8]);
  }
  // Noise spills points over an edge, so a probe is empty if it has few beside the fullest one.
  // On a blurred edge itself it has half.
  constexpr float kFew = 0.35F;
  const float few = kFew * static_cast<float>(*std::max_element(counts.begin(), counts.end()));
  for (const float side : {-kHalfRoot, kHalfRoot}) {
    counts[0] = std::min(counts[0], pointsTowards(side, kHalfRoot, 0));
  }
  for (std::size_t i = 0; i < 8; ++i) {
    if (static_cast<float>(counts[i]) <= few) corner.clear |= 1U << i;
  }
  return (corner.clear & 1U) != 0;
}

}  // namespace pcl::lodd::detail
