#include "core/statistics.h"
#include "measure/edge/crossings.h"
#include "measure/edge/missed_rays.h"

namespace pcl::lodd::detail {
namespace {

// In steps. Chosen to take in the next scan line, and not the one after it.
constexpr double kLongestSpan = 1.6;
// The share of the loop's vertices that must have a miss within that span. Chosen.
constexpr double kMinCovered = 0.9;
// The sample of vertices on which that share and the pitch are measured. Chosen.
constexpr std::size_t kSample = 48;
// Spans up to this many pitches have full weight. Chosen to admit a slightly uneven grid.
constexpr double kFullSpan = 1.3;

class RayPairs {
 public:
  explicit RayPairs(const Projection& projection) : projection_(projection), misses_(projection) {}

  bool coversLoop() const {
    const Polygon& loop = projection_.loop;
    double tried = 0, covered = 0;
    for (std::size_t i = 0; i < loop.size(); i += strideFor(loop.size(), kSample), ++tried) {
      covered += misses_.anyNear(loop[i], kLongestSpan) ? 1 : 0;
    }
    return covered >= kMinCovered * tried;
  }

  /// Pairs each ray near the loop with its nearest of the other kind, if none lies between them.
  std::vector<Crossing> crossings() const {
    const PlaneGrid hits(projection_.surface);
    std::vector<std::pair<std::uint32_t, std::uint32_t>> pairs;
    for (const std::uint32_t hit : hits.along(projection_.loop, 1)) {
      const auto miss = misses_.nearest(projection_.surface[hit], kLongestSpan);
      if (miss && isClear(hits, projection_.surface[hit], projection_.misses[*miss]))
        pairs.emplace_back(hit, *miss);
    }
    for (const std::uint32_t miss : misses_.along(projection_.loop, kLongestSpan)) {
      const auto hit = hits.nearest(projection_.misses[miss], kLongestSpan);
      if (hit && isClear(misses_, projection_.misses[miss], projection_.surface[*hit]))
        pairs.emplace_back(*hit, miss);
    }
    std::sort(pairs.begin(), pairs.end());
    pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
    std::vector<Crossing> all;
    const Gap gap(projection_);
    const double full = kFullSpan * pitch(hits);
    for (const auto& [hit, miss] : pairs) {
      const Eigen::Vector2d span = projection_.misses[miss] - projection_.surface[hit];
      // A miss on the surface's side belongs to another hole, or is a stray.
      if (span.isZero(0) || !gap.contains(projection_.misses[miss])) continue;
      all.push_back({misses_.edgeAfter(projection_.surface[hit], span), span,
                     std::min(1.0, full / span.norm())});
    }
    return all;
  }

 private:
  /// Gabriel's test: whether no other ray of the first one's kind lies between two rays. The circle
  /// is a little enlarged, so that the diagonals of a grid fail.
  static bool isClear(const PlaneGrid& own_kind, const Eigen::Vector2d& own,
                      const Eigen::Vector2d& other) {
    constexpr double kRadius = 0.52;
    const Eigen::Vector2d span = other - own, middle = own + span / 2;
    // The neighbours along a scan line lie in that circle too, but they are no nearer to the other.
    const double nearer = square(0.9) * span.squaredNorm();
    bool clear = true;
    own_kind.forEachNear(middle, kRadius * span.norm(), [&](std::uint32_t index) {
      clear = clear && (own_kind[index] - other).squaredNorm() > nearer;
    });
    return clear;
  }

  /// The median distance from a hit to its nearest neighbour.
  double pitch(const PlaneGrid& hits) const {
    const Polygon& loop = projection_.loop;
    return sampledQuantile(loop.size(), kSample / 4, 0.5, [&](std::size_t i) {
      const auto own = hits.nearest(loop[i], kLongestSpan);
      const auto next = own ? hits.nearest(hits[*own], kLongestSpan, own) : own;
      return own && next ? (hits[*next] - hits[*own]).norm() : 1.0;
    });
  }

  const Projection& projection_;
  MissedRays misses_;
};

}  // namespace

std::vector<Crossing> rayCrossings(const Projection& projection) {
  if (projection.surface.empty() || projection.misses.empty()) return {};
  const RayPairs pairs(projection);
  return pairs.coversLoop() ? pairs.crossings() : std::vector<Crossing>();
}

}  // namespace pcl::lodd::detail
