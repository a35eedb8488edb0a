#include "boundary/prober.h"

#include <algorithm>
#include <limits>

namespace pcl::lodd::detail {
namespace {

// The disc's radius in usual gaps: 2.5 spacings on a random sampling, and 1.6 on a grid.
constexpr float kDiscInGaps = 2.25F;
// Depth steps and noise open gaps sideways as well, in proportion to the thickness.
constexpr float kDiscInThickness = 2;
constexpr float kDiscInSparserReach = 0.75F;
// The disc shrinks with this power of the sensitivity: to 0.57 of its size at the highest.
constexpr double kSensitivityPower = -0.4;
// A gap down to this share of the disc still carries a boundary on.
constexpr float kNarrowestShare = 0.6F;
// Of a narrow gap's discs, those nearly as wide as the widest make its sector.
constexpr float kNearlyWidest = 0.9F;

// Patch radii in reaches. The first holds 34 points; the second holds a disc's whole diameter.
constexpr float kGlance = 1.3F;
constexpr float kFirstLook = 2.1F;
constexpr float kFirstLookAtTerraces = 4;
constexpr float kLookFromAfar = 6;
constexpr float kGrowth = 1.45F;
constexpr int kMostLooks = 10;
// After this many looks, what still seems a ball or a ribbon is taken to be one.
constexpr int kPatientLooks = 3;
// An overlap is told from a step only in a ball a few times the distance between the sheets.
constexpr float kBallInSheetDistances = 2.5F;

// In patch radii: a site whose widest disc is below these has no gap, whatever the sampling.
constexpr float kClosedAtGlance = 0.3F;
constexpr float kStartClosedAtGlance = 0.45F;
constexpr float kStartClosedAtLook = 0.2F;
constexpr float kClosedFromAfar = 0.05F;

// Roughnesses of a patch.
constexpr float kFlat = 0.33F;
// Noise looks flatter from farther away, by 1 / kGrowth a look. A crease looks the same.
constexpr float kFlatter = 0.88F;
constexpr float kNoSurface = 0.8F;
constexpr float kCleanFacet = 0.27F;
// The roundness of a patch that holds one scan line.
constexpr float kOneLine = 0.1F;

// At an acute edge: how far the patch's centre lies behind it, in patch radii, and its flanks
// reach.
constexpr float kWedgeOffset = 0.1F;
constexpr float kWedgeDepthInDiscs = 1.8F;

}  // namespace

Prober::Prober(const Surface& surface, double sensitivity, bool from_afar)
    : surface_(surface),
      patch_(surface),
      shrink_(static_cast<float>(std::pow(sensitivity, kSensitivityPower))),
      from_afar_(from_afar) {}

void Prober::probe(Site site, bool start, std::vector<Gap>& gaps, std::vector<Site>& ends) {
  if (!(from_afar_ ? lookFromAfar(site) : lookUpClose(site, start))) return;
  const bool wide = fan_.widest > disc_;
  if (fan_.widest < kNarrowestShare * disc_ || (start && !wide)) return;
  const float limit = wide ? disc_ : kNearlyWidest * fan_.widest;
  const auto open = [&](std::size_t i) { return fan_.radii[i % fan_.size] > limit; };
  for (std::size_t first = fan_.size; first < 2 * fan_.size; ++first) {
    if (!open(first) || open(first - 1)) continue;
    std::size_t last = first;
    while (open(last)) ++last;
    const std::array<std::size_t, 2> bounds = {fan_.neighbours[first % fan_.size],
                                               fan_.neighbours[last % fan_.size]};
    if (std::max(bounds[0], bounds[1]) >= patch_.size()) continue;
    Gap& gap = gaps.emplace_back();
    const double unit = patch_.radius() / surface_.points.scale();
    gap.at = {world(site),      patch_.plane().normal(), site, surface_.tree.row(site),
              own_disc_ * unit, noise() * unit};
    gap.wide = wide;
    gap.from_afar = from_afar_;
    for (std::size_t end = 0; end < 2; ++end) {
      ends.push_back(patch_.site(bounds[end]));
      gap.ends[end] = world(ends.back());
    }
  }
}

bool Prober::lookUpClose(Site site, bool start) {
  return !surroundedAtGlance(site, start) && lookWideEnough(site, start) &&
         !(creased_ && surroundedFromOutside());
}

void Prober::layOut() {
  patch_.project(patch_.plane().normal());
  fan_ = patch_.fan();
}

// Settles most sites cheaply, and those on parts so curved that a wider look would fold them.
bool Prober::surroundedAtGlance(Site site, bool start) {
  if (!patch_.load(site, kGlance * surface_.scores.reach[site])) return true;
  const Plane& plane = patch_.plane();
  facet_.reset();
  if (plane.roughness() > kFlat) return false;
  if (plane.roughness() < kCleanFacet && plane.roundness() > Plane::kRound &&
      !surface_.terraced()) {
    facet_ = plane.normal();
  }
  layOut();
  return fan_.widest < (start ? kStartClosedAtGlance : kClosedAtGlance) * shrink_;
}

bool Prober::load(Site site, float radius) {
  if (!patch_.load(site, radius)) return false;
  const float wanted = kBallInSheetDistances * patch_.findOtherSheets();
  if (wanted > radius && surface_.sheets == Sheets::rare) {
    if (!patch_.load(site, wanted)) return false;
    patch_.findOtherSheets();
  }
  patch_.dropOverlyingSheets();
  // A clean facet needs no wider plane, which would only lean toward whatever it folds into.
  if (facet_ && patch_.plane().roughness() > kFlat) patch_.keepSlab(*facet_);
  return true;
}

// Widens the patch until it spans scan lines, is flat for its noise, and holds the disc.
bool Prober::lookWideEnough(Site site, bool start) {
  float radius =
      (surface_.terraced() ? kFirstLookAtTerraces : kFirstLook) * surface_.scores.reach[site];
  float last_roughness = std::numeric_limits<float>::infinity();
  creased_ = false;
  float fallback = 0;
  for (int look = 0; look < kMostLooks && load(site, radius);
       ++look, radius = kGrowth * patch_.radius()) {
    const Plane& plane = patch_.plane();
    if (plane.roundness() < kOneLine) continue;
    layOut();
    const bool rough = plane.roughness() > kFlat;
    if (start && plane.roughness() < kNoSurface && fan_.widest < kStartClosedAtLook * shrink_) {
      return false;
    }
    creased_ = rough && (creased_ || plane.roughness() > kFlatter * last_roughness);
    last_roughness = plane.roughness();
    if (fallback == 0 && plane.roughness() < kNoSurface) fallback = radius;
    if (rough && (!creased_ || (plane.roughness() > kNoSurface && look < kPatientLooks))) continue;
    if (plane.roughness() > kNoSurface) break;
    // One noisy scan line looks like a ribbon; a true strip is several discs wide.
    const bool holds_disc = sizeDisc();
    const bool spans_lines =
        plane.roundness() > Plane::kRound || (look >= kPatientLooks && plane.width > disc_);
    if (holds_disc && spans_lines) return fan_.size > 0;
  }
  // In clutter no look is good. The closest fair one may still carry a boundary through.
  if (start || fallback == 0 || !load(site, fallback)) return false;
  layOut();
  return sizeDisc() && fan_.size > 0;
}

bool Prober::lookFromAfar(Site site) {
  if (!patch_.load(site, kLookFromAfar * surface_.scores.reach[site])) return false;
  if (patch_.plane().roughness() > 2 * kFlat || patch_.plane().roundness() < Plane::kRound) {
    return false;
  }
  layOut();
  creased_ = !surface_.terraced();
  return fan_.size > 0 && fan_.widest > kClosedFromAfar * shrink_ && sizeDisc();
}

// False if the patch is too small to tell the disc's size, or to hold it.
bool Prober::sizeDisc() {
  const float usual = patch_.usualGap();
  const float for_noise = kDiscInThickness * noise();
  // Where density steps down steeply, the sparse side has too few points here to show its gaps.
  const float for_step = from_afar_ || creased_ || surface_.terraced()
                             ? 0
                             : kDiscInSparserReach * patch_.sparserReach();
  own_disc_ = shrink_ * std::max(kDiscInGaps * usual, for_noise);
  disc_ = std::clamp(shrink_ * for_step, own_disc_, 2 * own_disc_);
  return usual > 0 && disc_ < Patch::kWidestDisc;
}

// An acute edge looks one-sided from its flank, but not from straight outside it.
bool Prober::surroundedFromOutside() {
  if (surface_.terraced() || patch_.plane().centre.norm() < kWedgeOffset) return false;
  patch_.project(patch_.plane().centre.normalized());
  const Fan fan = patch_.fan();
  // Points that only lie behind it, as a plate does behind the tip of a flange, do not count.
  const auto close = [&](std::size_t i) {
    return patch_.offset(i).norm() < kWedgeDepthInDiscs * disc_;
  };
  return fan.widest < kNarrowestShare * disc_ &&
         std::all_of(fan.neighbours.begin(), fan.neighbours.begin() + fan.size, close);
}

}  // namespace pcl::lodd::detail
