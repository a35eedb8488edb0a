#include "resample/patches.h"

#include <optional>

#include "core/parallel.h"
#include "core/statistics.h"
#include "resample/poisson_disc.h"
#include "resample/sheets.h"
#include "screen/ball.h"

namespace pcl::lodd::detail {
namespace {

// The first patch, in k-NN radii, holds 80 points; its rim misses the points of a grid. Each later
// one is wider by the growth.
constexpr float kFirstRadius = 2.03F, kGrowth = 1.4F;
// This many points resolve a layer whose noise is 12 spacings.
constexpr std::size_t kMostPoints = 24000;
// The share of a patch that must be unresolved. A crease or an edge is a band that holds less.
constexpr float kUnresolvedShare = 0.6F;
// A flat patch's thickness, in radii. A right-angled crease has 0.19.
constexpr float kThickest = 0.15F;
// The resolution, in radii. A fifth leaves no scan line or terrace showing. Noise makes a patch
// wider than its sampling needs, so a noisy one can keep a little more.
constexpr float kResolution = 0.2F, kNoisyResolution = 0.17F;

/// Whether the point's own neighbours fail to show a surface all around it.
bool unresolved(const LocalGeometry& geometry, PointId id) {
  return (static_cast<int>(geometry.flat(id)) & static_cast<int>(geometry.enclosed(id))) == 0;
}

/// Tries the balls around one point after another. It is for one thread.
class PatchSearch {
 public:
  explicit PatchSearch(const LocalGeometry& geometry) : geometry_(geometry), ball_(kMostPoints) {}

  /// Loads the ball, and returns the share of its points that are unresolved; 0 if it is too large.
  float unresolvedIn(PointId id, float radius) {
    if (!load(id, radius)) return 0;
    return ball_.shareOf([&](std::size_t i) { return unresolved(geometry_, ball_.id(i)); });
  }

  bool holdsEverything() const { return ball_.size() == geometry_.tree.size(); }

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
    Patch patch = patchOn(plane, noisy ? kNoisyResolution : kResolution);
    if (noisy) patch.blurred_density = static_cast<float>(ball_.size() / (kPi * square(radius_)));
    return patch;
  }

  /// The patch across the step from a point's sheet to the next terrace of a depth image. Terraces
  /// tile a plane. `layered` is set if the sheets overlie each other instead, as a thin wall's do.
  std::optional<Patch> acrossStep(PointId id, bool& layered) {
    // About ten spacings at an edge. A Kinect's depth steps reach that at 6 m.
    constexpr float kHighestInKnnRadii = 3.53F;
    // A ball this wide has a thickness of 0.2 if one step halves it, and more at a real ledge.
    constexpr float kRadiusInSteps = 2.5F, kThickestStep = 0.5F / kRadiusInSteps;
    // Terraces share only the cells along their common edge.
    constexpr float kMostOverlap = 0.3F;
    if (!load(id, kHighestInKnnRadii * geometry_.knn_radius[id])) return std::nullopt;
    const Sheets sheets(ball_, 1 / kHighestInKnnRadii);
    if (sheets.step() == 0) return std::nullopt;
    layered = sheets.overlap() > kMostOverlap;
    const float radius =
        std::max(kRadiusInSteps * sheets.step() * radius_, kFirstRadius * geometry_.knn_radius[id]);
    if (layered || !load(id, radius)) return std::nullopt;
    const Plane plane = ball_.plane();
    if (plane.thickness > kThickestStep) return std::nullopt;
    return patchOn(plane, kResolution);
  }

 private:
  bool load(PointId id, float radius) {
    centre_ = geometry_.tree.position(id);
    radius_ = radius;
    return ball_.load(geometry_.tree, centre_, radius);
  }

  Patch patchOn(const Plane& plane, float resolution) const {
    const Eigen::Vector3f below = -plane.height(Eigen::Vector3f::Zero()) * plane.normal();
    return {centre_ + radius_ * below, plane.normal(), radius_, resolution * radius_, 0};
  }

  const LocalGeometry& geometry_;
  Ball ball_;
  Eigen::Vector3f centre_;
  float radius_ = 0;
};

/// A point at which patches were tried, and the last outcome.
struct Trial {
  PointId id;
  std::optional<Patch> patch;
  bool grows = false;
  bool at_step = false;
  bool layered = false;
};

/// The patches of the trials around which most others have one too. A lone patch is a chance of
/// shape, as where a crease meets an edge, and no property of the scan. For a patch across a step,
/// only other steps count in favour and only layers against, since the middle of a wide terrace is
/// neither. Layers count double, or noise would merge the faces of a thin wall at its edges.
std::vector<Patch> agreedPatches(const LocalGeometry& geometry, const std::vector<Trial>& trials) {
  // In radii of the patch. It holds about twenty trials; steps are lines, and need twice as much.
  constexpr float kVoteRadius = 1.5F;
  std::vector<Eigen::Vector3f> places;
  places.reserve(trials.size());
  for (const Trial& trial : trials) places.push_back(geometry.tree.position(trial.id));
  const PointTree tree(Points::ofLocal(asRows(places)));
  return parallelCollect<std::vector<Patch>>(
      trials.size(), kHeavyGrain, [&](std::size_t i, std::vector<Patch>& agreed) {
        if (!trials[i].patch) return;
        thread_local std::vector<Neighbour> near;
        tree.within(places[i],
                    square((trials[i].at_step ? 2 : 1) * kVoteRadius * trials[i].patch->radius),
                    near);
        int lead = 0;
        for (const Neighbour& n : near) {
          const Trial& other = trials[tree.row(n.id)];
          if (other.patch) {
            lead += other.at_step || !trials[i].at_step ? 1 : 0;
          } else if (!trials[i].at_step) {
            --lead;
          } else if (other.layered) {
            lead -= 2;
          }
        }
        if (lead > 1) agreed.push_back(*trials[i].patch);
      });
}

}  // namespace

std::vector<Patch> findPatches(const LocalGeometry& geometry, Space space) {
  auto growing = parallelCollect<std::vector<PointId>>(
      geometry.tree.size(), kLightGrain, [&](std::size_t id, std::vector<PointId>& found) {
        if (unresolved(geometry, id)) found.push_back(id);
      });
  std::vector<Trial> ended;
  for (float scale = kFirstRadius; !growing.empty(); scale *= kGrowth) {
    // Points half a radius apart stand for those between them, so each round has fewer.
    const std::vector<PointId> ids =
        poissonDiscSample(geometry.tree, growing, geometry.knn_radius, scale / 2, geometry.centred);
    std::vector<Trial> trials(ids.size());
    parallelFor(ids.size(), kHeavyGrain / 8, [&](std::size_t begin, std::size_t end) {
      PatchSearch search(geometry);
      for (std::size_t i = begin; i < end; ++i) {
        Trial& trial = trials[i];
        trial.id = ids[i];
        if (scale == kFirstRadius && space == Space::solid) {
          trial.patch = search.acrossStep(trial.id, trial.layered);
          trial.at_step = trial.patch.has_value();
        }
        if (trial.patch ||
            search.unresolvedIn(trial.id, scale * geometry.knn_radius[trial.id]) < kUnresolvedShare)
          continue;
        trial.patch = search.asPatch();
        trial.grows = !trial.patch && !search.holdsEverything();
      }
    });
    growing.clear();
    for (const Trial& trial : trials) {
      trial.grows ? growing.push_back(trial.id) : ended.push_back(trial);
    }
  }
  return agreedPatches(geometry, ended);
}

}  // namespace pcl::lodd::detail
