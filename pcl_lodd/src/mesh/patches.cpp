#include "mesh/patches.h"

#include <optional>

#include "core/knob.h"
#include "core/parallel.h"
#include "core/statistics.h"
#include "mesh/ball.h"
#include "mesh/poisson_disc.h"
#include "mesh/sheets.h"

namespace pcl::lodd::detail {
namespace {

// The first patch, in reaches, holds 80 points; its rim misses the points of a grid. Each later one
// is wider by the growth.
const float kFirstRadius = knob("FIRST", 2.03F);
const float kGrowth = knob("GROW", 1.4F);
// This many points resolve a layer whose noise is 12 spacings.
constexpr std::size_t kMostPoints = 24000;
// The share of a patch that must be unresolved. A crease or an edge is a band that holds less.
const float kUnresolvedShare = knob("UNRES", 0.6F);
// A flat patch's thickness, in radii. A right-angled crease has 0.19.
const float kThickest = knob("THICK", 0.15F);
const float kApart = knob("THIN", 0.17F), kApartStep = knob("THINS", 0.25F), kApartLines = knob("THINL", 0.2F);

/// Whether the site's own neighbours fail to show a surface all around it.
bool unresolved(const Surface& surface, Site site) {
  return (static_cast<int>(surface.flat(site)) & static_cast<int>(surface.enclosed(site))) == 0;
}

/// Tries the balls around one site after another. It is for one thread.
class PatchSearch {
 public:
  explicit PatchSearch(const Surface& surface) : surface_(surface), ball_(kMostPoints) {}

  /// Loads the ball, and returns the share of its sites that are unresolved; 0 if it is too large.
  float unresolvedIn(Site site, float radius) {
    if (!load(site, radius)) return 0;
    return ball_.shareOf([&](std::size_t i) { return unresolved(surface_, ball_.site(i)); });
  }

  bool holdsEverything() const { return ball_.size() == surface_.tree.size(); }

  /// The loaded ball as a patch, if it is one.
  std::optional<Patch> asPatch() const {
    // Half the radius holds a quarter of a sheet, and half of a curve, however flat that lies.
    constexpr float kMostInInnerHalf = 0.375F;
    const Plane plane = ball_.plane();
    const auto inner = [&](std::size_t i) { return ball_.offset(i).squaredNorm() < square(0.5F); };
    if (plane.thickness > kThickest || plane.roundness() < Plane::kRound ||
        ball_.shareOf(inner) > kMostInInnerHalf) {
      return std::nullopt;
    }
    const bool noisy = plane.thickness > kThickest / 2;
    Patch patch = patchOn(plane, noisy ? kApart : kApartLines);
    if (noisy) patch.blurred_density = static_cast<float>(ball_.size() / (kPi * square(radius_)));
    return patch;
  }

  /// The patch across the step from a site's sheet to the next terrace of a depth image. Terraces
  /// tile a plane. `layered` is set if the sheets overlie each other instead, as a thin wall's do.
  std::optional<Patch> acrossStep(Site site, bool& layered) {
    // About ten spacings at an edge. A Kinect's depth steps reach that at 6 m.
    static const float kHighestInReaches = knob("HIGH", 3.53F);
    static const float kRadiusInSteps = knob("STEPR", 2.5F), kStepThick = knob("STEPT", 0.2F);
    static const float kCover = knob("COVER", 0.3F);
    if (!load(site, kHighestInReaches * surface_.reach[site])) return std::nullopt;
    const Sheets sheets(ball_, 1 / kHighestInReaches);
    if (sheets.step() == 0) return std::nullopt;
    layered = sheets.overlap() > kCover;
    const float radius = std::max(kRadiusInSteps * sheets.step() * radius_, kFirstRadius * surface_.reach[site]);
    if (layered || !load(site, radius)) return std::nullopt;
    const Plane plane = ball_.plane();
    if (plane.thickness > kStepThick) return std::nullopt;
    return patchOn(plane, kApartStep);
  }

 private:
  bool load(Site site, float radius) {
    centre_ = surface_.tree.position(site);
    radius_ = radius;
    return ball_.load(surface_.tree, centre_, radius);
  }

  Patch patchOn(const Plane& plane, float resolution) const {
    const Eigen::Vector3f below = -plane.height(Eigen::Vector3f::Zero()) * plane.normal();
    return {centre_ + radius_ * below, plane.normal(), radius_, resolution * radius_, 0};
  }

  const Surface& surface_;
  Ball ball_;
  Eigen::Vector3f centre_;
  float radius_ = 0;
};

/// A site at which patches were tried, and the last outcome.
struct Trial {
  Site site;
  std::optional<Patch> patch;
  bool grows = false;
  bool at_step = false;
  bool layered = false;
};

/// The patches of the trials around which most others have one too. A lone patch is a chance of
/// shape, as where a crease meets an edge, and no property of the scan.
std::vector<Patch> agreedPatches(const Surface& surface, const std::vector<Trial>& trials) {
  static const float kVoteRadius = knob("VOTER", 1.5F), kVote = knob("VOTE", 1);
  std::vector<Eigen::Vector3f> places;
  places.reserve(trials.size());
  for (const Trial& trial : trials) places.push_back(surface.tree.position(trial.site));
  const SiteTree tree(Points::ofLocal(asRows(places)));
  return parallelCollect<std::vector<Patch>>(
      trials.size(), kHeavyGrain, [&](std::size_t i, std::vector<Patch>& agreed) {
        if (!trials[i].patch) return;
        thread_local std::vector<Neighbour> near;
        tree.within(places[i], square((trials[i].at_step ? 2 : 1) * kVoteRadius * trials[i].patch->radius), near);
        float with = 0, against = 0;
        for (const Neighbour& n : near) {
          const Trial& other = trials[tree.row(n.site)];
          with += other.patch ? 1 : 0;
          static const float kVeto = knob("VETO", 2), kAbst = knob("ABST", 0.15);
          if (!other.patch) against += !trials[i].at_step ? kVote : other.layered ? kVeto : kAbst;
        }
        if (with > against + 1) {
          agreed.push_back(*trials[i].patch);
        }
      });
}

}  // namespace

std::vector<Patch> findPatches(const Surface& surface, Space space) {
  auto growing = parallelCollect<std::vector<Site>>(
      surface.tree.size(), kLightGrain, [&](std::size_t site, std::vector<Site>& found) {
        if (unresolved(surface, site)) found.push_back(site);
      });
  std::vector<Trial> ended;
  for (float scale = kFirstRadius; !growing.empty(); scale *= kGrowth) {
    // Sites half a radius apart stand for those between them, so each round has fewer.
    const std::vector<Site> sites =
        poissonDiscSample(surface.tree, growing, surface.reach, scale / 2, surface.centred);
    std::vector<Trial> trials(sites.size());
    parallelFor(sites.size(), kHeavyGrain / 8, [&](std::size_t begin, std::size_t end) {
      PatchSearch search(surface);
      for (std::size_t i = begin; i < end; ++i) {
        Trial& trial = trials[i];
        trial.site = sites[i];
        const float share = search.unresolvedIn(trial.site, scale * surface.reach[trial.site]);
        if (share >= kUnresolvedShare) {
          trial.patch = search.asPatch();
          trial.grows = !trial.patch && !search.holdsEverything();
        }
        static const float kEdgeShare = knob("EDGES", 0.1F);
        if (scale != kFirstRadius || space != Space::solid || share < kEdgeShare) continue;
        if (const std::optional<Patch> patch = search.acrossStep(trial.site, trial.layered)) {
          trial = {trial.site, patch, false, true, false};
        }
      }
    });
    growing.clear();
    for (const Trial& trial : trials) {
      trial.grows ? growing.push_back(trial.site) : ended.push_back(trial);
    }
    if (getenv("DBG")) fprintf(stderr, "scale %.1f: %zu probes\n", scale, sites.size());
  }
  if (getenv("DBG")) { int p=0,st=0,l=0; for (auto& t: ended) p+=t.patch.has_value(), st+=t.at_step, l+=t.layered; fprintf(stderr, "trials %zu patches %d steps %d layered %d agreed %zu\n", ended.size(), p, st, l, agreedPatches(surface, ended).size()); }
  if (getenv("TRI")) { FILE* f=fopen("/tmp/me/tri.txt","w"); for (auto& t: ended) fprintf(f,"%u %d\n", surface.tree.row(t.site), t.at_step?2:t.patch?1:t.layered?3:0); fclose(f);}
  return agreedPatches(surface, ended);
}

}  // namespace pcl::lodd::detail
