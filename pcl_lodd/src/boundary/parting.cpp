#include "boundary/parting.h"

#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

// Chosen: the rims that are compared, and the corners of each.
constexpr std::size_t kMostRims = 4, kCornersCompared = 128;
// A shorter rim than this share of the longest is that of a crumb.
constexpr double kShortestRim = 0.1;
// The least share of a rim that faces the other. A square cut in two has a third.
constexpr double kLeastFacing = 0.08;
// Corners face each other within 60 degrees.
constexpr double kFacingCosine = 0.5;

using Across = std::pair<const Corner*, const Corner*>;

double widthOf(const Across& across) { return (across.second->place - across.first->place).norm(); }

/// The sampled corners of a rim whose nearest corner of another rim faces them.
std::vector<Across> facing(const Cycle& rim, const Cycle& other) {
  std::vector<Across> found;
  for (std::size_t i = 0; i < rim.size(); i += strideFor(rim.size(), kCornersCompared)) {
    Across across{rim[i].corner, other[0].corner};
    for (std::size_t j = 0; j < other.size(); j += strideFor(other.size(), 4 * kCornersCompared)) {
      if (widthOf({across.first, other[j].corner}) < widthOf(across))
        across.second = other[j].corner;
    }
    const Eigen::Vector3f way =
        (across.second->place - across.first->place).normalized().cast<float>();
    // Rims at a jump in range are no farther apart than any two rays.
    if (across.first->outward.dot(way) > kFacingCosine &&
        across.second->outward.dot(way) < -kFacingCosine &&
        widthOf(across) > 3 * across.first->gap) {
      found.push_back(across);
    }
  }
  return found;
}

}  // namespace

std::optional<Parting> findParting(const std::vector<const Cycle*>& rims,
                                   const Viewpoint& viewpoint, const PositionOf& position_of) {
  std::optional<Across> narrowest;
  for (std::size_t b = 1; b < std::min(rims.size(), kMostRims); ++b) {
    const Cycle& rim = *rims[b];
    if (rim.size() < kShortestRim * rims[0]->size()) break;
    Eigen::AlignedBox3d bounds;
    for (const Pass& pass : rim) bounds.extend(pass.corner->place);
    for (std::size_t a = 0; a < b; ++a) {
      std::vector<Across> found = facing(rim, *rims[a]);
      if (found.size() * strideFor(rim.size(), kCornersCompared) < kLeastFacing * rim.size())
        continue;
      std::sort(found.begin(), found.end(),
                [](const Across& p, const Across& q) { return widthOf(p) < widthOf(q); });
      const Across& middle = found[found.size() / 2];
      // Pieces that are farther apart than half their size are separate things.
      if (widthOf(middle) > bounds.diagonal().norm() / 2) continue;
      if (!narrowest || widthOf(middle) < widthOf(*narrowest)) narrowest = middle;
    }
  }
  if (!narrowest) return std::nullopt;
  const auto position = [&](const Corner* corner) {
    return position_of(corner->path[corner->path_size / 2]);
  };
  const Eigen::Vector3d from = position(narrowest->first), to = position(narrowest->second);
  return Parting{(from + to) / 2, (to - from).head(viewpoint.from_above ? 2 : 3).norm()};
}

}  // namespace pcl::lodd::detail
