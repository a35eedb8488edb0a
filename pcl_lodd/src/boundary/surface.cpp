#include "boundary/surface.h"

#include "boundary/patch.h"
#include "core/parallel.h"
#include "core/statistics.h"
#include "search/gather.h"

namespace pcl::lodd::detail {
namespace {

// A straight edge scores 0.25, and a point one reach above a plane about 0.2.
constexpr float kStrayScore = 0.3F;
// A right-angled corner has 1.6 times the reach of its neighbours, but lies in their plane.
constexpr float kStrayReach = 1.3F;
constexpr float kLonelyReach = 3;
constexpr float kRough = 0.4F;

Plane planeOf(const SiteTree& tree, const std::vector<Neighbour>& near, std::size_t first) {
  Moments moments;
  const float scale = 1 / std::sqrt(near.back().squared_distance);
  const Eigen::Vector3f origin = tree.position(near[0].site);
  for (std::size_t i = first; i < near.size(); ++i)
    moments.add((tree.position(near[i].site) - origin) * scale);
  return moments.plane();
}

/// Whether the site stands well clear of its neighbours, who are far closer to each other.
bool floatsOff(const Surface& surface, Site site, float usual_reach, std::vector<Neighbour>& near) {
  const float reach = surface.scores.reach[site];
  surface.tree.nearest(surface.tree.position(site), kScreenK + 1, near);
  std::array<float, kScreenK> reaches{};
  for (std::size_t i = 0; i < kScreenK; ++i) reaches[i] = surface.scores.reach[near[i + 1].site];
  const float theirs = quantile(reaches, 0.5);
  if (reach > kLonelyReach * theirs) return true;
  // Dust among dust: sparse beside the cloud's own sampling, and no more a plane than a ball.
  if (reach > 2 * kLonelyReach * usual_reach &&
      planeOf(surface.tree, near, 0).roughness() > kRough &&
      near[2].squared_distance > square(2 * usual_reach)) {
    return true;
  }

  const Plane plane = planeOf(surface.tree, near, kScreenK / 4);
  const float height = std::abs(plane.height(Eigen::Vector3f::Zero()));
  // One pixel that rounds to the next terrace stands up to 2.5 reaches off its own.
  const float clearance = height * reach / theirs;
  if (surface.terraced() && clearance < 2.5F) return false;
  if (clearance > 0.2F && height > 12 * plane.thickness && plane.roundness() > 0.3F) return true;
  return reach > kStrayReach * theirs && clearance > 0.75F && height > 3 * plane.thickness;
}

/// Ragged terraces interleave so that one patch can look like a thin wall. A vote of many cannot.
Sheets voteOnSheets(const Surface& surface) {
  constexpr float kBallInReaches = 4;
  constexpr float kMostCover = 0.6F;
  const std::size_t looks = std::clamp<std::size_t>(surface.tree.size() / 400, 8, 96);
  const auto covers =
      parallelCollect<std::vector<float>>(2, 1, [&](std::size_t half, std::vector<float>& found) {
        Patch patch(surface);
        for (std::size_t look = half; look < looks; look += 2) {
          const auto site = static_cast<Site>(look * surface.tree.size() / looks);
          if (patch.load(site, kBallInReaches * surface.scores.reach[site]) &&
              patch.findOtherSheets() > 0)
            found.push_back(patch.cover());
        }
      });
  const std::size_t beside = std::count_if(
      covers.begin(), covers.end(), [](float cover) { return cover >= 0 && cover < kMostCover; });
  const std::size_t over =
      std::count_if(covers.begin(), covers.end(), [](float cover) { return cover >= kMostCover; });
  if (8 * std::max(beside, over) <= looks) return Sheets::rare;
  return beside > over ? Sheets::beside : Sheets::over;
}

enum class Look { sheet, line, blob };

/// Noise makes a sheet look like a blob, and scan lines like a line, until the view is wide enough.
Look lookAround(const Surface& surface, Site site, Gathered& near) {
  const Eigen::Vector3f origin = surface.tree.position(site);
  Look look = Look::blob;
  float radius = 1.5F * surface.scores.reach[site];
  for (int doubling = 0;
       doubling < 7 && gather(surface.tree, Box::at(origin), square(radius), near);
       ++doubling, radius *= 2) {
    Moments moments;
    std::size_t inner = 0;
    for (std::size_t i = 0; i < near.size; ++i) {
      const Eigen::Vector3f offset =
          (Eigen::Vector3f(near.x[i], near.y[i], near.z[i]) - origin) / radius;
      moments.add(offset);
      inner += offset.squaredNorm() < 0.25F ? 1 : 0;
    }
    const Plane plane = moments.plane();
    // An arc is flat and wide too, but half the radius holds half of it, and a quarter of a sheet.
    const bool spreads = plane.roundness() > 0.25F && 8 * inner < 3 * near.size;
    if (spreads && plane.roughness() < kRough) return Look::sheet;
    if (doubling < 3) look = spreads ? Look::blob : Look::line;
    if (near.size == surface.tree.size()) break;
  }
  return look;
}

}  // namespace

Surface::Surface(const Points& cloud, const SiteTree& sites, const SiteScores& screen)
    : points(cloud), tree(sites), scores(screen), stray(sites.size(), 0) {
  if (tree.size() <= kScreenK) return;
  sheets = voteOnSheets(*this);
  std::vector<float> sample;
  for (std::size_t site = 0; site < tree.size(); site += strideFor(tree.size(), 1024))
    sample.push_back(scores.reach[site]);
  const float usual = quantile(sample, 0.5);
  parallelFor(tree.size(), 2048, [&](std::size_t begin, std::size_t end) {
    std::vector<Neighbour> near;
    for (auto site = static_cast<Site>(begin); site < end; ++site) {
      if (scores.lodd[site] > kStrayScore && scores.reach[site] < 2 * kLonelyReach * usual)
        continue;
      stray[site] = floatsOff(*this, site, usual, near) ? 1 : 0;
    }
  });
}

std::string whyNoSurface(const Surface& surface) {
  constexpr std::size_t kLooks = 48;
  constexpr std::size_t kLargestLook = 4096;
  const std::size_t size = surface.tree.size();
  if (size <= kScreenK) return "Too few distinct points to form a surface.";
  Gathered near(kLargestLook);
  std::size_t sheets = 0, lines = 0, blobs = 0;
  for (std::size_t i = 0; i < kLooks; ++i) {
    // Steps of the golden ratio spread the first few looks over the whole cloud.
    const double share = std::fmod(0.3 + 0.6180339887 * static_cast<double>(i), 1.0);
    const Look look =
        lookAround(surface, static_cast<Site>(share * static_cast<double>(size)), near);
    ++(look == Look::sheet ? sheets : look == Look::line ? lines : blobs);
    if (sheets > kLooks / 6) return {};
  }
  if (lines > blobs)
    return "The points form a curve, not a surface, so they have no holes or rims.";
  return "The points fill a solid, not a surface. For a solid's skin, use --method alodd.";
}

}  // namespace pcl::lodd::detail
