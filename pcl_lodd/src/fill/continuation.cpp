#include "core/statistics.h"
#include "fill/layout/fence.h"
#include "fill/patch.h"
#include "fill/surface/shell.h"

namespace pcl::lodd::detail::patching {
namespace {

// Newton's method squares the error at each step, so the step after one this short, in spacings,
// would change nothing that matters.
constexpr double kLastStep = 0.03;
constexpr int kMostSteps = 6;
// Points of a patch that are enough for its mean error.
constexpr std::size_t kErrorSamples = 24;
// Creases must divide the estimated error by this. Chance alone often gives less, on a bumpy band.
constexpr double kGainOfCreases = 2;
// A point is on a face within this many reaches, which is over three times the noise that a facet
// allows.
constexpr double kOnFace = 0.25;
// Half of a shadow's edge is on the background, and half on what casts it. With under half of
// that, the background is too broken to go on. With nearly all, the rest are strays.
constexpr double kLeastBackground = 0.25;
constexpr double kMostBackground = 0.9;

/// Moves a spot onto a face. False if that is farther than `farthest`.
bool project(const Face& face, double farthest, Spot& spot) {
  const Eigen::Vector3d start = spot.position;
  for (int step = 0; step < kMostSteps; ++step) {
    const auto [distance, normal] = face.at(spot.position);
    spot.position -= distance * normal;
    spot.normal = normal;
    if (!((spot.position - start).norm() <= farthest)) return false;
    if (std::abs(distance) < kLastStep * spot.spacing) return true;
  }
  return false;
}

/// The mean square distance from the hole's edge, whose points on creases no face has seen.
double misfitAtEdge(const Shell& shell, const Opening& opening) {
  const Edge& edge = opening.edges[0];
  return sampledMean(edge, edge.size(), [&](PointId id) {
    return square(std::min(shell.distance(opening.scene.position(id)), opening.radius));
  });
}

double estimateError(const Shell& shell, const std::vector<Spot>& spots, const Opening& opening) {
  const double inside =
      square(opening.band.noise) + sampledMean(spots, kErrorSamples, [&](const Spot& spot) {
        return shell.faces()[spot.face].squaredErrorAt(spot.position);
      });
  // A terrain's edge may run over plants, which the ground is not meant to meet.
  if (opening.scene.terrain != nullptr) return std::sqrt(inside);
  return std::sqrt(std::max(inside, misfitAtEdge(shell, opening)));
}

/// Terrain is laid out on the map and then lifted, so that its density is the map's.
Patch spread(const Shell& shell, const Fence& fence, const Opening& opening) {
  const Band& band = opening.band;
  const bool terrain = opening.scene.terrain != nullptr;
  const Settle settle = [&](Spot spot) -> std::optional<Spot> {
    const double farthest = band.reach * spot.spacing / band.spacing;
    if (!terrain && !(project(shell.faces()[spot.face], farthest, spot) &&
                      shell.holds(spot.face, spot.position))) {
      return std::nullopt;
    }
    if (!fence.admit(spot)) return std::nullopt;
    return spot;
  };
  std::vector<Spot> seeds;
  for (const auto& [place, inward] : fence.corners()) {
    const double spacing = band.spacingAt(place);
    for (std::size_t face = 0; face < shell.faces().size(); ++face) {
      seeds.push_back({place + spacing * inward, Eigen::Vector3d::UnitZ(), face, spacing});
    }
  }
  const PatchKind kind = shell.faces().size() > 1 ? PatchKind::sharp : PatchKind::smooth;
  Patch patch = layOut(terrain ? PatchKind::terrain : kind, seeds, settle, opening);
  if (patch.fault != Fault::none) return patch;
  for (std::size_t i = 0; terrain && i < patch.spots.size(); ++i) {
    const auto [above, normal] = shell.faces()[0].at(patch.spots[i].position);
    patch.spots[i].position.z() -= above;
    patch.spots[i].normal = normal;
  }
  patch.error = estimateError(shell, patch.spots, opening);
  return patch;
}

}  // namespace

Patch continueSurface(const Opening& opening) {
  const Band& band = opening.band;
  const bool terrain = opening.scene.terrain != nullptr;
  const Fence fence(opening.scene, band, opening.edges);
  Patch creased;
  const std::optional<Shell> shell = terrain ? std::nullopt : Shell::creased(band);
  if (shell) {
    creased = spread(*shell, fence, opening);
    // No patch is better than the noise, so this one cannot be beaten clearly.
    if (creased.error < std::sqrt(kGainOfCreases) * band.noise) return creased;
  }
  Patch smooth = spread(Shell::smooth(band, terrain ? Form::terrain : Form::any), fence, opening);
  // A lip that curls up leads a smooth surface away from the hole, but not a membrane.
  if (!terrain && smooth.fault == Fault::runs_off) {
    smooth = spread(Shell::smooth(band, Form::taut), fence, opening);
  }
  if (kGainOfCreases * creased.error < smooth.error) return creased;
  // Faces that fit the edge but do not close show that the hole hides another. A smooth patch is
  // then a guess, and may be wrong by as much as it parts from them.
  if (smooth.fault == Fault::none && creased.fault != Fault::none && shell->faces().size() > 1 &&
      misfitAtEdge(*shell, opening) < square(kOnFace * band.reach)) {
    const double parting = sampledMean(smooth.spots, kErrorSamples, [&](const Spot& spot) {
      return square(std::min(shell->distance(spot.position), opening.radius));
    });
    smooth.error = std::max(smooth.error, std::sqrt(parting));
  }
  return smooth;
}

Patch continueBackground(Opening& opening, const Eigen::Vector3d& viewpoint) {
  const Band& band = opening.band;
  const std::optional<Shell> shell = Shell::background(band, viewpoint);
  std::vector<bool> kept;
  for (std::size_t i = 0; shell && i < opening.edges[0].size(); ++i) {
    kept.push_back(shell->distance(opening.scene.position(opening.edges[0][i])) <
                   kOnFace * band.facets[band.along[0][i]].reach);
  }
  const auto count = static_cast<double>(std::count(kept.begin(), kept.end(), true));
  const double share = count / static_cast<double>(opening.edges[0].size());
  if (share > kMostBackground) return {PatchKind::smooth, {}, Fault::unneeded};
  if (count < 3 || share < kLeastBackground) return {PatchKind::smooth, {}, Fault::runs_off};
  opening.narrow(kept);
  return spread(*shell, Fence(opening.scene, band, opening.edges), opening);
}

}  // namespace pcl::lodd::detail::patching
