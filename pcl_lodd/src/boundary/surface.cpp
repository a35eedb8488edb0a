#include "boundary/surface.h"

#include "boundary/patch.h"
#include "boundary/strays.h"
#include "core/parallel.h"

namespace pcl::lodd::detail {
namespace {

// One place votes for every so many sites, within these limits.
constexpr std::size_t kSitesPerVote = 400;
constexpr std::size_t kFewestVotes = 8;
constexpr std::size_t kMostVotes = 96;
// Sheets are rare unless more than one vote in so many sees them.
constexpr std::size_t kRareOneIn = 8;

/// Ragged terraces interleave so that one patch can look like a thin wall. A vote of many cannot.
Sheets voteOnSheets(const Surface& surface) {
  constexpr float kBallInReaches = 4;
  constexpr float kMostCover = 0.6F;
  const std::size_t looks =
      std::clamp<std::size_t>(surface.tree.size() / kSitesPerVote, kFewestVotes, kMostVotes);
  const auto covers =
      parallelCollect<std::vector<float>>(2, 1, [&](std::size_t half, std::vector<float>& found) {
        Patch patch(surface);
        for (std::size_t look = half; look < looks; look += 2) {
          const auto site = static_cast<Site>(look * surface.tree.size() / looks);
          if (patch.load(site, kBallInReaches * surface.scores.reach[site]) &&
              patch.findOtherSheets() > 0) {
            found.push_back(patch.cover());
          }
        }
      });
  const std::size_t beside = std::count_if(
      covers.begin(), covers.end(), [](float cover) { return cover >= 0 && cover < kMostCover; });
  const std::size_t over =
      std::count_if(covers.begin(), covers.end(), [](float cover) { return cover >= kMostCover; });
  if (kRareOneIn * std::max(beside, over) <= looks) return Sheets::rare;
  return beside > over ? Sheets::beside : Sheets::over;
}

}  // namespace

Surface::Surface(const Points& cloud, const SiteTree& sites, const SiteScores& screen)
    : points(cloud), tree(sites), scores(screen), stray(sites.size(), 0) {
  if (tree.size() <= kScreenK) return;
  sheets = voteOnSheets(*this);
  stray = findStrays(*this);
}

}  // namespace pcl::lodd::detail
