#include "mesh/poisson_disc.h"

#include <atomic>
#include <cstring>

#include "core/parallel.h"
#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

enum class Choice : std::uint8_t { dropped, undecided, kept };

}  // namespace

// A site is kept once every rival of a higher priority is dropped. That stays true whatever other
// threads decide meanwhile, so they need no order among them.
std::vector<Site> poissonDiscSample(const SiteTree& tree, const std::vector<Site>& candidates,
                                    const Buffer<float>& radius, float scale,
                                    const Buffer<float>& priority) {
  constexpr auto kRelaxed = std::memory_order_relaxed;
  if (candidates.empty()) return {};
  std::vector<std::atomic<Choice>> choices(tree.size());
  for (const Site site : candidates) choices[site].store(Choice::undecided, kRelaxed);
  const auto is_below = [&](Site a, Site b) {
    return std::pair(priority[a], b) < std::pair(priority[b], a);
  };
  parallelFor(candidates.size(), 4 * kHeavyGrain, [&](std::size_t begin, std::size_t end) {
    std::vector<Neighbour> near;
    std::vector<Site> rivals;
    std::vector<Site> waiting(candidates.rend() - end, candidates.rend() - begin);
    while (!waiting.empty()) {
      const Site site = waiting.back();
      if (choices[site].load(kRelaxed) != Choice::undecided) {
        waiting.pop_back();
        continue;
      }
      tree.within(tree.position(site), square(scale * radius[site]), near);
      rivals.clear();
      Site best = site;
      bool beside_kept = false;
      for (const auto& [squared_distance, other] : near) {
        const Choice choice = choices[other].load(kRelaxed);
        if (choice == Choice::dropped || other == site ||
            squared_distance > square(scale * radius[other])) {
          continue;
        }
        rivals.push_back(other);
        beside_kept = beside_kept || choice == Choice::kept;
        if (is_below(best, other)) best = other;
      }
      if (beside_kept) {
        choices[site].store(Choice::dropped, kRelaxed);
      } else if (best != site) {
        waiting.push_back(best);
      } else if (Choice open = Choice::undecided;
                 choices[site].compare_exchange_strong(open, Choice::kept)) {
        for (const Site rival : rivals) choices[rival].store(Choice::dropped, kRelaxed);
      }
    }
  });
  std::vector<Site> kept;
  std::copy_if(candidates.begin(), candidates.end(), std::back_inserter(kept),
               [&](Site site) { return choices[site].load(kRelaxed) == Choice::kept; });
  return kept;
}

Buffer<std::uint32_t> nearestClaims(const SiteTree& tree, const std::vector<Claim>& claims) {
  // A bid is a squared distance's bits above a claim's number, inverted so that the highest wins.
  Buffer<std::atomic<std::uint64_t>> bids(tree.size());
  parallelEach(tree.size(), kLightGrain,
               [&](std::size_t site) { bids[site].store(0, std::memory_order_relaxed); });
  parallelFor(claims.size(), kHeavyGrain, [&](std::size_t begin, std::size_t end) {
    std::vector<Neighbour> near;
    for (std::size_t claim = begin; claim < end; ++claim) {
      tree.within(claims[claim].centre, square(claims[claim].radius), near);
      for (const auto& [squared_distance, site] : near) {
        std::uint32_t bits = 0;
        std::memcpy(&bits, &squared_distance, sizeof bits);
        const std::uint64_t bid = ~(std::uint64_t{bits} << 32U | claim);
        std::uint64_t highest = bids[site].load(std::memory_order_relaxed);
        while (bid > highest && !bids[site].compare_exchange_weak(highest, bid)) {
        }
      }
    }
  });
  Buffer<std::uint32_t> nearest(tree.size());
  parallelEach(tree.size(), kLightGrain, [&](std::size_t site) {
    nearest[site] = static_cast<std::uint32_t>(~bids[site].load(std::memory_order_relaxed));
  });
  return nearest;
}

}  // namespace pcl::lodd::detail
