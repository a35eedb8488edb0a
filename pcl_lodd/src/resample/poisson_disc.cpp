#include "resample/poisson_disc.h"

#include <atomic>
#include <cstring>

#include "core/parallel.h"
#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

enum class Choice : std::uint8_t { dropped, undecided, kept };

}  // namespace

// A point is kept once every rival of a higher priority is dropped. That stays true whatever other
// threads decide meanwhile, so they need no order among them.
std::vector<PointId> poissonDiscSample(const PointTree& tree,
                                       const std::vector<PointId>& candidates,
                                       const Buffer<float>& radius, float scale,
                                       const Buffer<float>& priority) {
  constexpr auto kRelaxed = std::memory_order_relaxed;
  if (candidates.empty()) return {};
  std::vector<std::atomic<Choice>> choices(tree.size());
  for (const PointId id : candidates) choices[id].store(Choice::undecided, kRelaxed);
  const auto is_below = [&](PointId a, PointId b) {
    return std::pair(priority[a], b) < std::pair(priority[b], a);
  };
  parallelFor(candidates.size(), 4 * kHeavyGrain, [&](std::size_t begin, std::size_t end) {
    std::vector<Neighbour> near;
    std::vector<PointId> rivals;
    std::vector<PointId> waiting(candidates.rend() - end, candidates.rend() - begin);
    while (!waiting.empty()) {
      const PointId id = waiting.back();
      if (choices[id].load(kRelaxed) != Choice::undecided) {
        waiting.pop_back();
        continue;
      }
      tree.within(tree.position(id), square(scale * radius[id]), near);
      rivals.clear();
      PointId best = id;
      bool beside_kept = false;
      for (const auto& [squared_distance, other] : near) {
        const Choice choice = choices[other].load(kRelaxed);
        if (choice == Choice::dropped || other == id ||
            squared_distance > square(scale * radius[other])) {
          continue;
        }
        rivals.push_back(other);
        beside_kept = beside_kept || choice == Choice::kept;
        if (is_below(best, other)) best = other;
      }
      if (beside_kept) {
        choices[id].store(Choice::dropped, kRelaxed);
      } else if (best != id) {
        waiting.push_back(best);
      } else if (Choice open = Choice::undecided;
                 choices[id].compare_exchange_strong(open, Choice::kept)) {
        for (const PointId rival : rivals) choices[rival].store(Choice::dropped, kRelaxed);
      }
    }
  });
  std::vector<PointId> kept;
  std::copy_if(candidates.begin(), candidates.end(), std::back_inserter(kept),
               [&](PointId id) { return choices[id].load(kRelaxed) == Choice::kept; });
  return kept;
}

Buffer<std::uint32_t> nearestClaims(const PointTree& tree, const std::vector<Claim>& claims) {
  // Distance and index are packed into one key, for an atomic argmin. It is inverted, so 0 is none.
  Buffer<std::atomic<std::uint64_t>> bids(tree.size());
  parallelEach(tree.size(), kLightGrain,
               [&](std::size_t id) { bids[id].store(0, std::memory_order_relaxed); });
  parallelFor(claims.size(), kHeavyGrain, [&](std::size_t begin, std::size_t end) {
    std::vector<Neighbour> near;
    for (std::size_t claim = begin; claim < end; ++claim) {
      tree.within(claims[claim].centre, square(claims[claim].radius), near);
      for (const auto& [squared_distance, id] : near) {
        std::uint32_t bits = 0;
        const float cost = squared_distance + square(claims[claim].handicap);
        std::memcpy(&bits, &cost, sizeof bits);
        if (squared_distance > square(claims[claim].core)) bits |= 1U << 31U;
        const std::uint64_t bid = ~(std::uint64_t{bits} << 32U | claim);
        std::uint64_t highest = bids[id].load(std::memory_order_relaxed);
        while (bid > highest && !bids[id].compare_exchange_weak(highest, bid)) {
        }
      }
    }
  });
  Buffer<std::uint32_t> nearest(tree.size());
  parallelEach(tree.size(), kLightGrain, [&](std::size_t id) {
    nearest[id] = static_cast<std::uint32_t>(~bids[id].load(std::memory_order_relaxed));
  });
  return nearest;
}

}  // namespace pcl::lodd::detail
