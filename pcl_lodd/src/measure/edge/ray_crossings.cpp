#include "core/statistics.h"
#include "measure/edge/crossings.h"
#include "measure/edge/misses.h"

namespace pcl::lodd::detail {
namespace {

// In steps: the longest span. It takes in the next scan line, and not the one after it.
constexpr double kLongestSpan = 1.6;
// The share of the loop's vertices that must have a miss within that span.
constexpr double kLeastCovered = 0.9;
// Vertices on which that share and the pitch are measured.
constexpr std::size_t kSample = 48;
// Spans up to this many pitches count in full, which takes in a grid's slightly uneven ones.
constexpr double kFullSpan = 1.3;

class RayPairs {
 public:
  explicit RayPairs(const Facet& facet) : facet_(facet), misses_(facet) {}

  bool coversLoop() const {
    const Polygon& loop = facet_.loop;
    double tried = 0, covered = 0;
    for (std::size_t i = 0; i < loop.size(); i += strideFor(loop.size(), kSample), ++tried) {
      covered += misses_.anyNear(loop[i], kLongestSpan) ? 1 : 0;
    }
    return covered >= kLeastCovered * tried;
  }

  /// Pairs each ray near the loop with its nearest of the other kind, if none lies between them.
  std::vector<Crossing> crossings() const {
    const PlaneGrid hits(facet_.surface);
    std::vector<std::pair<std::uint32_t, std::uint32_t>> pairs;
    for (const std::uint32_t hit : hits.along(facet_.loop, 1)) {
      const auto miss = misses_.nearest(facet_.surface[hit], kLongestSpan);
      if (miss && isClear(hits, facet_.surface[hit], facet_.misses[*miss]))
        pairs.emplace_back(hit, *miss);
    }
    for (const std::uint32_t miss : misses_.along(facet_.loop, kLongestSpan)) {
      const auto hit = hits.nearest(facet_.misses[miss], kLongestSpan);
      if (hit && isClear(misses_, facet_.misses[miss], facet_.surface[*hit]))
        pairs.emplace_back(*hit, miss);
    }
    std::sort(pairs.begin(), pairs.end());
    pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
    std::vector<Crossing> all;
    const Gap gap(facet_);
    const double full = kFullSpan * pitch(hits);
    for (const auto& [hit, miss] : pairs) {
      const Eigen::Vector2d span = facet_.misses[miss] - facet_.surface[hit];
      // A miss on the surface's side belongs to another hole, or is a stray.
      if (span.isZero(0) || !gap.contains(facet_.misses[miss])) continue;
      all.push_back(
          {misses_.edgeAfter(facet_.surface[hit], span), span, std::min(1.0, full / span.norm())});
    }
    return all;
  }

 private:
  /// Whether no other ray of the first one's kind lies between two rays. The circle is a little
  /// wider than they are apart, so that the diagonals of a grid fail.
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

  /// The usual distance from a hit to the nearest other.
  double pitch(const PlaneGrid& hits) const {
    const Polygon& loop = facet_.loop;
    return sampledQuantile(loop.size(), kSample / 4, 0.5, [&](std::size_t i) {
      const auto own = hits.nearest(loop[i], kLongestSpan);
      const auto next = own ? hits.nearest(hits[*own], kLongestSpan, own) : own;
      return own && next ? (hits[*next] - hits[*own]).norm() : 1.0;
    });
  }

  const Facet& facet_;
  Misses misses_;
};

}  // namespace

std::vector<Crossing> rayCrossings(const Facet& facet) {
  if (facet.surface.empty() || facet.misses.empty()) return {};
  const RayPairs pairs(facet);
  return pairs.coversLoop() ? pairs.crossings() : std::vector<Crossing>();
}

}  // namespace pcl::lodd::detail
