#include "boundary/parting.h"

#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

// Chosen: the rims that are compared, and the corners of each.
constexpr std::size_t kMostRims = 4, kCornersCompared = 64;
// A shorter rim than this share of the longest loop is that of a crumb.
constexpr double kShortestRim = 0.2;
// The least share of a rim that faces the other. A square cut in two has a third.
constexpr double kLeastFacing = 0.08;
// The cosine of 30 degrees.
constexpr double kAlongRay = 0.87;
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

std::optional<Parting> findParting(std::vector<JudgedCycle> loops, const Viewpoint& viewpoint,
                                   const PositionOf& position_of) {
  std::stable_sort(loops.begin(), loops.end(),
                   [](const auto& a, const auto& b) { return a.perimeter > b.perimeter; });
  const double shortest = loops.empty() ? 0 : kShortestRim * loops[0].perimeter;
  eraseIf(loops, [&](const JudgedCycle& loop) {
    return loop.kind != LoopKind::rim || loop.perimeter < shortest;
  });
  std::optional<Parting> narrowest;
  for (std::size_t b = 1; b < std::min(loops.size(), kMostRims); ++b) {
    const Cycle& rim = *loops[b].cycle;
    for (std::size_t a = 0; a < b; ++a) {
      std::vector<Across> found = facing(rim, *loops[a].cycle);
      const double share =
          static_cast<double>(found.size() * strideFor(rim.size(), kCornersCompared)) /
          static_cast<double>(rim.size());
      if (share < kLeastFacing) continue;
      std::sort(found.begin(), found.end(),
                [](const Across& p, const Across& q) { return widthOf(p) < widthOf(q); });
      const auto [first, second] = found[found.size() / 2];
      const Eigen::Vector3d from = position_of(first->path[first->path_size / 2]),
                            to = position_of(second->path[second->path_size / 2]);
      const Parting parting{(from + to) / 2, (to - from).head(viewpoint.from_above ? 2 : 3).norm()};
      // A gap that is half as wide as it is long lies between separate things, and so does a jump
      // in range.
      const bool along_ray =
          viewpoint.by_rays &&
          std::abs((to - from).normalized().dot((from - viewpoint.position).normalized())) >
              kAlongRay;
      if (along_ray || parting.width > share * loops[b].perimeter / 2) continue;
      if (!narrowest || parting.width < narrowest->width) narrowest = parting;
    }
  }
  return narrowest;
}

}  // namespace pcl::lodd::detail
