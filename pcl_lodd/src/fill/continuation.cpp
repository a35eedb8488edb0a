#include "core/statistics.h"
#include "fill/hole.h"
#include "fill/layout/fill_region.h"
#include "fill/surface/piecewise_surface.h"

namespace pcl::lodd::detail::patching {
namespace {

// Newton's method converges quadratically, so it stops after a step of this many spacings. Chosen.
constexpr double kLastStep = 0.03;
constexpr int kMaxSteps = 6;
// The sample of new points over which the error is averaged. Chosen.
constexpr std::size_t kErrorSamples = 24;
// Creases must divide the estimated error by this. Chosen: on a bumpy surface chance gives less.
constexpr double kGainOfCreases = 2;
// A point is on a face within this many surfel radii. Chosen at over three times kMaxRoughness.
constexpr double kOnFace = 0.25;
// Chosen limits on the share of a shadow's edge that is on the background, which is ideally half.
// Below them the background is too broken to continue. Above them, the rest are outliers.
constexpr double kMinBackground = 0.25;
constexpr double kMaxBackground = 0.9;

/// Projects a point onto a face by Newton's method. False if that moves it farther than `farthest`.
bool project(const Face& face, double farthest, NewPoint& point) {
  const Eigen::Vector3d start = point.position;
  for (int step = 0; step < kMaxSteps; ++step) {
    const auto [distance, normal] = face.at(point.position);
    point.position -= distance * normal;
    point.normal = normal;
    if (!((point.position - start).norm() <= farthest)) return false;
    if (std::abs(distance) < kLastStep * point.spacing) return true;
  }
  return false;
}

/// The mean squared distance of the hole's edge, which includes the points on creases.
double errorAtEdge(const PiecewiseSurface& surface, const Hole& hole) {
  const EdgePoints& edge = hole.edges[0];
  return sampledMean(edge, edge.size(), [&](PointId id) {
    return square(std::min(surface.distance(hole.scene.position(id)), hole.radius));
  });
}

double estimateError(const PiecewiseSurface& surface, const std::vector<NewPoint>& points,
                     const Hole& hole) {
  const double inside =
      square(hole.support.noise) + sampledMean(points, kErrorSamples, [&](const NewPoint& point) {
        return surface.faces()[point.face].squaredErrorAt(point.position);
      });
  // A terrain's edge may run over plants, which the ground is not meant to meet.
  if (hole.scene.terrain != nullptr) return std::sqrt(inside);
  return std::sqrt(std::max(inside, errorAtEdge(surface, hole)));
}

/// Terrain is laid out in x and y and then lifted, so that its density is that seen from above.
Infill sampleSurface(const PiecewiseSurface& surface, const FillRegion& region, const Hole& hole) {
  const Support& support = hole.support;
  const bool terrain = hole.scene.terrain != nullptr;
  const Placer place_point = [&](NewPoint point) -> std::optional<NewPoint> {
    const double farthest = support.radius * point.spacing / support.spacing;
    if (!terrain && !(project(surface.faces()[point.face], farthest, point) &&
                      surface.holds(point.face, point.position))) {
      return std::nullopt;
    }
    if (!region.admit(point)) return std::nullopt;
    return point;
  };
  std::vector<NewPoint> seeds;
  for (const auto& [place, inward] : region.vertices()) {
    const double spacing = support.spacingAt(place);
    for (std::size_t face = 0; face < surface.faces().size(); ++face) {
      seeds.push_back({place + spacing * inward, Eigen::Vector3d::UnitZ(), face, spacing});
    }
  }
  const PatchKind kind = surface.faces().size() > 1 ? PatchKind::sharp : PatchKind::smooth;
  Infill infill = layOut(terrain ? PatchKind::terrain : kind, seeds, place_point, hole);
  if (infill.fault != Fault::none) return infill;
  for (std::size_t i = 0; terrain && i < infill.points.size(); ++i) {
    const auto [above, normal] = surface.faces()[0].at(infill.points[i].position);
    infill.points[i].position.z() -= above;
    infill.points[i].normal = normal;
  }
  infill.error = estimateError(surface, infill.points, hole);
  return infill;
}

}  // namespace

Infill continueSurface(const Hole& hole) {
  const Support& support = hole.support;
  const bool terrain = hole.scene.terrain != nullptr;
  const FillRegion region(hole.scene, support, hole.edges);
  Infill creased;
  const std::optional<PiecewiseSurface> surface =
      terrain ? std::nullopt : PiecewiseSurface::creased(support);
  if (surface) {
    creased = sampleSurface(*surface, region, hole);
    // No infill is better than the noise, so this one cannot be beaten clearly.
    if (creased.error < std::sqrt(kGainOfCreases) * support.noise) return creased;
  }
  Infill smooth = sampleSurface(
      PiecewiseSurface::smooth(support, terrain ? Form::terrain : Form::any), region, hole);
  // A lip that curls up leads a smooth surface away from the hole, but not a membrane.
  if (!terrain && smooth.fault == Fault::diverges) {
    smooth = sampleSurface(PiecewiseSurface::smooth(support, Form::membrane), region, hole);
  }
  if (kGainOfCreases * creased.error < smooth.error) return creased;
  // Faces that fit the edge but do not close show that the hole hides another. A smooth infill is
  // then a guess, and may be wrong by as much as its distance from them.
  if (smooth.fault == Fault::none && creased.fault != Fault::none && surface->faces().size() > 1 &&
      errorAtEdge(*surface, hole) < square(kOnFace * support.radius)) {
    const double disagreement =
        sampledMean(smooth.points, kErrorSamples, [&](const NewPoint& point) {
          return square(std::min(surface->distance(point.position), hole.radius));
        });
    smooth.error = std::max(smooth.error, std::sqrt(disagreement));
  }
  return smooth;
}

Infill continueBackground(Hole& hole, const Eigen::Vector3d& viewpoint) {
  const Support& support = hole.support;
  const std::optional<PiecewiseSurface> surface = PiecewiseSurface::background(support, viewpoint);
  std::vector<bool> kept;
  for (std::size_t i = 0; surface && i < hole.edges[0].size(); ++i) {
    kept.push_back(surface->distance(hole.scene.position(hole.edges[0][i])) <
                   kOnFace * support.surfels[support.along[0][i]].radius);
  }
  const auto count = static_cast<double>(std::count(kept.begin(), kept.end(), true));
  const double share = count / static_cast<double>(hole.edges[0].size());
  if (share > kMaxBackground) return {PatchKind::smooth, {}, Fault::unneeded};
  if (count < 3 || share < kMinBackground) return {PatchKind::smooth, {}, Fault::diverges};
  hole.narrow(kept);
  return sampleSurface(*surface, FillRegion(hole.scene, support, hole.edges), hole);
}

}  // namespace pcl::lodd::detail::patching
