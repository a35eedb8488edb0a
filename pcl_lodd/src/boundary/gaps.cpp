#include "boundary/gaps.h"

#include <atomic>
#include <mutex>
#include <utility>

#include "boundary/prober.h"
#include "core/parallel.h"

namespace pcl::lodd::detail {
namespace {

// The edge of the smallest hole in a grid scores about 0.55; the inside of a surface 0.87.
constexpr float kStartScore = 0.62F;
// Smaller holes disturb the score less, and not most at their very edge.
constexpr double kStartScoreForDoubledSensitivity = 0.11;
constexpr Site kNoStart = UINT32_MAX;

/// Follows the boundary from each start_of(i) that has a wide gap. Whichever thread claims a site
/// first probes it, with the same outcome.
template <typename StartOf>
std::vector<Gap> follow(const Surface& surface, double sensitivity, bool from_afar,
                        std::size_t starts, const StartOf& start_of) {
  if (starts == 0) return {};
  std::vector<std::atomic<bool>> claimed(surface.tree.size());
  // The starts come first. Between them only short stretches are left, which share out evenly.
  std::vector<Gap> gaps;
  std::vector<Site> ends;
  std::mutex mutex;
  const auto in_parallel = [&](std::size_t count, const auto& step) {
    parallelFor(count, std::clamp<std::size_t>(count / 32, 4, 256),
                [&](std::size_t begin, std::size_t end) {
                  Prober prober(surface, sensitivity, from_afar);
                  std::vector<Gap> found;
                  std::vector<Site> pending;
                  for (std::size_t i = begin; i < end; ++i) step(i, prober, found, pending);
                  const std::lock_guard lock(mutex);
                  gaps.insert(gaps.end(), found.begin(), found.end());
                  ends.insert(ends.end(), pending.begin(), pending.end());
                });
  };
  in_parallel(starts, [&](std::size_t i, Prober& prober, std::vector<Gap>& found,
                          std::vector<Site>& pending) {
    const Site start = start_of(i);
    if (start != kNoStart) prober.probe(start, true, found, pending);
  });
  for (const Gap& gap : gaps) claimed[gap.at.site] = true;
  const std::vector<Site> stretches = std::exchange(ends, {});
  in_parallel(stretches.size(), [&](std::size_t i, Prober& prober, std::vector<Gap>& found,
                                    std::vector<Site>& pending) {
    for (pending = {stretches[i]}; !pending.empty();) {
      const Site site = pending.back();
      pending.pop_back();
      if (!claimed[site].exchange(true)) prober.probe(site, false, found, pending);
    }
  });
  return gaps;
}

}  // namespace

std::vector<Gap> findGaps(const Surface& surface, double sensitivity,
                          const std::function<bool(Site)>& may_start) {
  const auto start_score = static_cast<float>(
      kStartScore + kStartScoreForDoubledSensitivity * std::max(0.0, std::log2(sensitivity)));
  const auto lowest_of = [&](Site begin, Site end) {
    Site best = kNoStart;
    float lowest = start_score;
    for (Site site = begin; site < end; ++site) {
      if (surface.scores.lodd[site] >= lowest || surface.stray[site] != 0) continue;
      if (may_start && !may_start(site)) continue;
      lowest = surface.scores.lodd[site];
      best = site;
    }
    return best;
  };
  const SiteTree& tree = surface.tree;
  if (sensitivity > 1) {
    return follow(surface, sensitivity, false, tree.size(),
                  [&](Site site) { return lowest_of(site, site + 1); });
  }
  return follow(surface, sensitivity, false, tree.leafCount(), [&](std::size_t leaf) {
    return lowest_of(tree.leaf(leaf).begin, tree.leaf(leaf).end);
  });
}

std::vector<Gap> findGapsFromAfar(const Surface& surface, double sensitivity,
                                  const std::vector<Site>& around) {
  std::vector<Site> starts;
  std::vector<Neighbour> near;
  for (const Site site : around) {
    surface.tree.nearest(surface.tree.position(site), 2 * kScreenK, near);
    for (const Neighbour& neighbour : near) {
      if (surface.stray[neighbour.site] == 0) starts.push_back(neighbour.site);
    }
  }
  std::sort(starts.begin(), starts.end());
  starts.erase(std::unique(starts.begin(), starts.end()), starts.end());
  return follow(surface, sensitivity, true, starts.size(),
                [&](std::size_t i) { return starts[i]; });
}

}  // namespace pcl::lodd::detail
