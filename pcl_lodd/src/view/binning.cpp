#include "view/binning.h"

#include "core/parallel.h"
#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

/// A driver's missing returns lie at the sensor, or by rounding just beside it, and have no ray.
std::vector<Eigen::Vector3f> returnedRays(Scan& scan) {
  // Of the median range. Chosen above rounding, and below any sensor's blind zone.
  constexpr double kAtSensor = 1e-3;
  const Points& points = scan.points();
  const auto offset_of = [&](std::size_t row) -> Eigen::Vector3d {
    return (points.world(row) - scan.sensor().viewpoint) * points.scale();
  };
  const Sample& sample = scan.sample();
  const double least = kAtSensor * sampledQuantile(sample.size(), 32, 0.5, [&](std::size_t i) {
                         return offset_of(scan.tree().row(sample[i])).norm();
                       });
  std::vector<Eigen::Vector3f> rays(points.size());
  parallelEach(points.size(), kLightGrain, [&](std::size_t row) {
    const Eigen::Vector3d offset = offset_of(row);
    const double range = offset.norm();
    rays[row] = (offset * (range > least ? 1 / range : NAN)).cast<float>();
  });
  return rays;
}

bool hasEvenLines(const std::vector<RangeGrid::Line>& lines) {
  // Chosen: the 90th percentile of the steps over the 10th.
  constexpr float kMostSpread = 1.5F;
  const auto step = [&](double share) {
    return sampledQuantile(lines.size() - 1, lines.size(), share,
                           [&](std::size_t i) { return lines[i + 1].height - lines[i].height; });
  };
  return step(0.9) < kMostSpread * step(0.1);
}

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

std::optional<RangeGrid> binRays(Scan& scan, bool only_even) {
  const Points& points = scan.points();
  const PointTree& tree = scan.tree();
  const Sample& sample = scan.sample();
  const Eigen::Vector3d& viewpoint = scan.sensor().viewpoint;
  // Chosen: enough to find an axis to a few percent of a step where coordinates are rounded.
  constexpr std::size_t kFans = 128, kFewestFans = 16;
  if (points.dimensions() < 3 || sample.size() < kFewestFans) return std::nullopt;
  RayBundle bundle{returnedRays(scan), {}};
  bundle.fans = fansOf(tree, prefixOf(sample, kFans), bundle.rays);
  if (bundle.fans.size() < kFewestFans) return std::nullopt;
  for (const auto bin : {binRings, binPixels}) {
    std::optional<RangeGrid::Bins> bins = bin(bundle);
    if (!bins || (only_even && !hasEvenLines(bins->lines))) continue;
    const auto shared = static_cast<double>(choosePixels(points, viewpoint, *bins));
    // An overlap at the end of a turn shares some, and so do second returns.
    constexpr double kMostShared = 0.2;
    if (&scan.unrepeated() != &scan || shared < kMostShared * static_cast<double>(tree.size()))
      return RangeGrid(points, viewpoint, *std::move(bins));
  }
  return std::nullopt;
}

}  // namespace pcl::lodd::detail
