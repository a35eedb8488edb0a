#include "boundary/gaps.h"

#include <atomic>

#include "boundary/patch.h"
#include "core/parallel.h"
#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

// The edge of the smallest hole in a grid scores about 0.55; the inside of a surface 0.87.
constexpr float kStartScore = 0.62F;
// The disc's radius in usual gaps: 2.5 spacings on a random sampling, and 1.6 on a grid.
constexpr float kDiscInGaps = 2.25F;
// Depth steps and noise open gaps sideways as well, in proportion to the thickness.
constexpr float kDiscInThickness = 2;
constexpr float kNarrowestShare = 0.6F;

// Patch radii in reaches. The first holds 34 points; the second holds a disc's whole diameter.
constexpr float kGlance = 1.3F;
constexpr float kFirstLook = 2.1F;
constexpr float kFirstLookAtTerraces = 4;
constexpr float kGrowth = 1.45F;
constexpr int kMostLooks = 10;
// An overlap is told from a step only in a ball a few times the distance between the sheets.
constexpr float kBallInSheetDistances = 2.5F;

constexpr float kFlat = 0.33F;
// Noise looks flatter from farther away, by 1 / kGrowth a look. A crease looks the same.
constexpr float kFlatter = 0.88F;
constexpr float kNoSurface = 0.8F;
constexpr float kRound = 0.3F;

using Ends = std::vector<Site>;

/// Decides whether one site has gaps.
class Prober {
 public:
  Prober(const Surface& surface, double sensitivity)
      : surface_(surface),
        patch_(surface),
        shrink_(static_cast<float>(std::pow(sensitivity, -0.4))) {}

  /// Appends the site's gaps and the sites at their ends. As a `start`, it gives up sooner, and
  /// needs a wide gap; what it then finds is what it would find otherwise.
  void probe(Site site, bool start, std::vector<Gap>& gaps, Ends& ends) {
    if (surroundedUpClose(site, start) || !lookWideEnough(site, start)) return;
    if (creased_ && surroundedFromOutside()) return;
    const bool wide = fan_.widest > disc_;
    if (fan_.widest < kNarrowestShare * disc_ || (start && !wide)) return;
    const float limit = wide ? disc_ : 0.9F * fan_.widest;
    const auto open = [&](std::size_t i) { return fan_.radii[i % fan_.size] > limit; };
    for (std::size_t first = fan_.size; first < 2 * fan_.size; ++first) {
      if (!open(first) || open(first - 1)) continue;
      std::size_t last = first;
      while (open(last)) ++last;
      const std::array<std::size_t, 2> bounds = {fan_.neighbours[first % fan_.size],
                                                 fan_.neighbours[last % fan_.size]};
      if (std::max(bounds[0], bounds[1]) >= patch_.size()) continue;
      Gap& gap = gaps.emplace_back();
      gap.at = {world(site), patch_.plane().normal(), site, surface_.tree.row(site),
                disc_ * patch_.radius() / surface_.points.scale()};
      gap.wide = wide;
      for (std::size_t end = 0; end < 2; ++end) {
        ends.push_back(patch_.site(bounds[end]));
        gap.ends[end] = world(ends.back());
      }
    }
  }

 private:
  Eigen::Vector3d world(Site site) const { return surface_.points.world(surface_.tree.row(site)); }

  void layOut() {
    patch_.project(patch_.plane().normal());
    fan_ = patch_.fan();
  }

  /// Settles most sites cheaply, and those on parts so curved that a wider look would fold them.
  bool surroundedUpClose(Site site, bool start) {
    if (!patch_.load(site, kGlance * surface_.scores.reach[site])) return true;
    if (patch_.plane().roughness() > kFlat) return false;
    layOut();
    return fan_.widest < (start ? 0.45F : 0.3F) * shrink_;
  }

  bool load(Site site, float radius) {
    if (!patch_.load(site, radius)) return false;
    const float wanted = kBallInSheetDistances * patch_.findOtherSheets();
    if (wanted > radius && !surface_.terraced) {
      if (!patch_.load(site, wanted)) return false;
      patch_.findOtherSheets();
    }
    patch_.dropOverlyingSheets();
    return true;
  }

  /// Widens the patch until it spans scan lines, is flat for its noise, and holds the disc.
  bool lookWideEnough(Site site, bool start) {
    float radius = (surface_.terraced ? kFirstLookAtTerraces : kFirstLook) * surface_.scores.reach[site];
    float last_roughness = 2;
    creased_ = false;
    for (int look = 0; look < kMostLooks; ++look, radius = kGrowth * patch_.radius()) {
      if (!load(site, radius)) return false;
      const Plane& plane = patch_.plane();
      if (plane.roundness() < 0.1F) continue;
      layOut();
      const bool rough = plane.roughness() > kFlat;
      if (start && plane.roughness() < kNoSurface && fan_.widest < 0.2F * shrink_) return false;
      creased_ = rough && (creased_ || plane.roughness() > kFlatter * last_roughness);
      last_roughness = plane.roughness();
      if (rough && (!creased_ || (plane.roughness() > kNoSurface && look < 3))) continue;
      if (plane.roughness() > kNoSurface) return false;
      const float usual = patch_.usualGap();
      disc_ = shrink_ *
              std::max(kDiscInGaps * usual, creased_ ? 0 : kDiscInThickness * plane.thickness);
      // One noisy scan line looks like a ribbon; a true strip is several discs wide.
      const bool spans_lines = plane.roundness() > kRound || (look > 2 && plane.width > disc_);
      if (usual > 0 && disc_ < 0.5F && spans_lines) return fan_.size > 0;
    }
    return false;
  }

  /// An acute edge looks one-sided from its flank, but not from straight outside it.
  bool surroundedFromOutside() {
    if (patch_.plane().centre.norm() < 0.1F) return false;
    patch_.project(patch_.plane().centre.normalized());
    return patch_.fan().widest < kNarrowestShare * disc_;
  }

  const Surface& surface_;
  Patch patch_;
  float shrink_;
  Fan fan_;
  /// In patch radii.
  float disc_ = 0;
  bool creased_ = false;
};

}  // namespace

std::vector<Gap> findGaps(const Surface& surface, double sensitivity,
                          const std::function<bool(Site)>& may_start) {
  const SiteTree& tree = surface.tree;
  // Whichever thread claims a site first probes it, with the same outcome.
  std::vector<std::atomic<bool>> claimed(tree.size());
  const auto start_of = [&](const SiteTree::Node& leaf) {
    Site best = leaf.end;
    float lowest = kStartScore;
    for (Site site = leaf.begin; site < leaf.end; ++site) {
      if (surface.scores.lodd[site] >= lowest || surface.stray[site] != 0 ||
          (may_start && !may_start(site)))
        continue;
      lowest = surface.scores.lodd[site];
      best = site;
    }
    return best;
  };
  const std::size_t grain = std::clamp<std::size_t>(tree.leafCount() / 32, 8, 256);
  return parallelCollect<std::vector<Gap>>(
      pieceCount(tree.leafCount(), grain), 1, [&](std::size_t piece, std::vector<Gap>& gaps) {
        Prober prober(surface, sensitivity);
        Ends pending;
        for (std::size_t leaf = piece * grain;
             leaf < std::min(tree.leafCount(), (piece + 1) * grain); ++leaf) {
          const Site start = start_of(tree.leaf(leaf));
          if (start == tree.leaf(leaf).end || claimed[start]) continue;
          const std::size_t before = gaps.size();
          prober.probe(start, true, gaps, pending);
          if (gaps.size() > before && claimed[start].exchange(true)) gaps.resize(before);
          while (!pending.empty()) {
            const Site site = pending.back();
            pending.pop_back();
            if (!claimed[site].exchange(true)) prober.probe(site, false, gaps, pending);
          }
        }
      });
}

}  // namespace pcl::lodd::detail
