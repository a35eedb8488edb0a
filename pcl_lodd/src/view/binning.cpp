#include "view/binning.h"

#include "core/parallel.h"
#include "core/statistics.h"
#include "view/ray_chart.h"

namespace pcl::lodd::detail {
namespace {

std::vector<RayBundle::Fan> fansOf(const PointTree& tree, const Sample& sample,
                                   const std::vector<Eigen::Vector3f>& rays) {
  // In radians. Chosen above the rounding of floats, which parts the repeats of one ray.
  constexpr float kSameRay = 2e-6F;
  return parallelCollect<std::vector<RayBundle::Fan>>(
      sample.size(), kHeavyGrain / 8, [&](std::size_t i, std::vector<RayBundle::Fan>& fans) {
        thread_local std::vector<Neighbour> near;
        tree.nearest(tree.position(sample[i]), RayBundle::kNeighbours + 1, near);
        RayBundle::Fan fan{rays[tree.row(sample[i])], {}};
        for (const Neighbour& n : near) {
          const Eigen::Vector3f chord = rays[tree.row(n.id)] - fan.ray;
          if (chord.norm() > kSameRay) fan.chords.push_back(chord);
        }
        std::stable_sort(fan.chords.begin(), fan.chords.end(), [](const auto& a, const auto& b) {
          return a.squaredNorm() < b.squaredNorm();
        });
        if (!fan.chords.empty()) fans.push_back(std::move(fan));
      });
}

/// Gives each place the return of the median range, and of two the nearer. Returns how many places
/// have returns that are no copies of each other.
std::size_t choosePixels(const Points& points, const Eigen::Vector3d& viewpoint,
                         RangeGrid::Bins& bins) {
  bins.pixel_at.assign(bins.width * bins.lines.size(), RangeGrid::kOutside);
  std::vector<std::pair<std::uint32_t, std::uint32_t>> later;
  for (std::uint32_t row = 0; row < points.size(); ++row) {
    const std::uint32_t index = bins.index_of[row];
    if (index == RangeGrid::kOutside) continue;
    std::uint32_t& first = bins.pixel_at[index];
    if (first == RangeGrid::kOutside) {
      first = row;
    } else if (points.world(row) != points.world(first)) {
      later.emplace_back(index, row);
    }
  }
  std::sort(later.begin(), later.end());
  std::size_t shared = 0;
  std::vector<std::pair<std::array<double, 4>, std::uint32_t>> returns;
  const auto add = [&](std::uint32_t row) {
    const Eigen::Vector3d p = points.world(row);
    returns.push_back({{(p - viewpoint).squaredNorm(), p.x(), p.y(), p.z()}, row});
  };
  for (auto at = later.begin(); at != later.end(); ++shared) {
    const std::uint32_t index = at->first;
    returns.clear();
    add(bins.pixel_at[index]);
    for (; at != later.end() && at->first == index; ++at) add(at->second);
    std::sort(returns.begin(), returns.end());
    const auto end = std::unique(returns.begin(), returns.end(),
                                 [](const auto& a, const auto& b) { return a.first == b.first; });
    bins.pixel_at[index] = returns[(end - returns.begin() - 1) / 2].second;
  }
  return shared;
}

}  // namespace

bool isDenseGrid(std::size_t width, std::size_t height, std::size_t points) {
  // Chosen: fewer lines show no pattern, and a sparser grid costs more than a tree of its rays.
  constexpr std::size_t kSmallestSide = 8, kMostPlacesForPoint = 16;
  return std::min(width, height) >= kSmallestSide &&
         width <= std::min<std::size_t>(kMostPlacesForPoint * points, INT32_MAX) / height;
}

std::optional<RangeGrid> binRays(const Points& points, const PointTree& tree, const Sample& sample,
                                 const Eigen::Vector3d& viewpoint, bool repeat) {
  // Chosen: enough to find an axis to a few percent of a step where coordinates are rounded.
  constexpr std::size_t kFans = 128, kFewestFans = 16;
  if (points.dimensions() < 3 || sample.size() < kFewestFans) return std::nullopt;
  RayBundle bundle{directionsOf(points, viewpoint), {}};
  bundle.fans = fansOf(tree, prefixOf(sample, kFans), bundle.rays);
  if (bundle.fans.size() < kFewestFans) return std::nullopt;
  for (const auto bin : {binRings, binPixels}) {
    std::optional<RangeGrid::Bins> bins = bin(bundle);
    if (!bins) continue;
    const auto shared = static_cast<double>(choosePixels(points, viewpoint, *bins));
    // An overlap at the end of a turn shares some, and so do second returns.
    constexpr double kMostShared = 0.2;
    if (repeat || shared < kMostShared * static_cast<double>(tree.size()))
      return RangeGrid(points, viewpoint, *std::move(bins));
  }
  return std::nullopt;
}

}  // namespace pcl::lodd::detail
