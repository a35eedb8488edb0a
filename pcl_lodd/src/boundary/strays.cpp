#include "boundary/strays.h"

#include "boundary/plane.h"
#include "core/huge_pages.h"
#include "core/parallel.h"
#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

constexpr std::size_t kSampleSize = 1024;
// A straight edge scores 0.25, and a point one reach above a plane about 0.2.
constexpr float kStrayScore = 0.3F;
// A site's reach over its neighbours'. A right-angled corner has 1.6, but lies in their plane.
constexpr float kSparser = 1.3F;
constexpr float kLonely = 3;
// Dust, in the cloud's usual reach: its own reach, and the distance to its second neighbour.
constexpr float kDustReach = 6;
constexpr float kDustApart = 2;

/// How far a stray stands from its neighbours' plane: in their reaches, and in its thicknesses.
struct Clearance {
  float reaches;
  float thicknesses;
};
constexpr Clearance kOffCleanPlane = {0.2F, 12};
constexpr Clearance kOffAnyPlane = {0.75F, 3};
// One pixel that rounds to the next terrace stands up to this many reaches off its own.
constexpr float kTerraceHeight = 2.5F;

/// The plane of the neighbours from `first` on, in units of the site's reach.
Plane planeOf(const SiteTree& tree, const std::vector<Neighbour>& near, std::size_t first) {
  Moments moments;
  const float scale = 1 / std::sqrt(near.back().squared_distance);
  const Eigen::Vector3f origin = tree.position(near[0].site);
  for (std::size_t i = first; i < near.size(); ++i) {
    moments.add((tree.position(near[i].site) - origin) * scale);
  }
  return moments.plane();
}

/// Whether the site stands well clear of its neighbours, who are far closer to each other.
bool floatsOff(const Surface& surface, Site site, float usual_reach) {
  thread_local std::vector<Neighbour> near;
  const float reach = surface.scores.reach[site];
  surface.tree.nearest(surface.tree.position(site), kScreenK + 1, near);
  std::array<float, kScreenK> reaches{};
  for (std::size_t i = 0; i < kScreenK; ++i) reaches[i] = surface.scores.reach[near[i + 1].site];
  const float theirs = quantile(reaches, 0.5);
  if (reach > kLonely * theirs) return true;
  const bool dust_among_dust = reach > kDustReach * usual_reach &&
                               near[2].squared_distance > square(kDustApart * usual_reach) &&
                               planeOf(surface.tree, near, 0).roughness() > Plane::kRough;
  if (dust_among_dust) return true;

  // The nearest few may be strays too.
  const Plane plane = planeOf(surface.tree, near, kScreenK / 4);
  const float height = std::abs(plane.height(Eigen::Vector3f::Zero()));
  const float in_reaches = height * reach / theirs;
  if (surface.terraced() && in_reaches < kTerraceHeight) return false;
  const auto clears = [&](const Clearance& least) {
    return in_reaches > least.reaches && height > least.thicknesses * plane.thickness;
  };
  return (clears(kOffCleanPlane) && plane.roundness() > Plane::kRound) ||
         (clears(kOffAnyPlane) && reach > kSparser * theirs);
}

}  // namespace

std::vector<std::uint8_t> findStrays(const Surface& surface) {
  const SiteScores& scores = surface.scores;
  const std::size_t size = surface.tree.size();
  const float usual =
      sampledQuantile(size, kSampleSize, 0.5, [&](std::size_t site) { return scores.reach[site]; });
  std::vector<std::uint8_t> strays = pointVector<std::uint8_t>(size, 0);
  parallelEach(size, 8 * kHeavyGrain, [&](std::size_t site) {
    const bool suspect =
        scores.lodd[site] <= kStrayScore || scores.reach[site] >= kDustReach * usual;
    if (suspect && floatsOff(surface, static_cast<Site>(site), usual)) strays[site] = 1;
  });
  return strays;
}

}  // namespace pcl::lodd::detail
