#include "fill/hole_filler.h"

#include <iomanip>
#include <sstream>

#include "core/statistics.h"

namespace pcl::lodd::detail::patching {
namespace {

// A patch is trusted while its error, beyond the noise, is within this many spacings or this share
// of the hole's diameter. Chosen: more than either shows as a dent or a bulge.
constexpr double kTrustedInSpacings = 2;
constexpr double kTrustedInDiameters = 0.025;
// Beyond a rim there may be anything, so the surface is continued only with this error. Chosen.
constexpr double kSureInSpacings = 0.5;
// A named hole is an open end if the surface meets its plane at over 60 degrees. Chosen.
constexpr double kSteepCosine = 0.5;
// A patch stops a surfel's radius short of an island, and may miss it by some errors. Chosen.
constexpr double kIslandInRadii = 2;
constexpr double kIslandInErrors = 3;
// A stereo camera's ripples hide the crease at an object's foot, until surfels have this many times
// the points. Chosen.
constexpr std::size_t kCoarseness = 16;
// Fewer points or surfels than these show no surface. Chosen.
constexpr std::size_t kMinUniquePoints = 16;
constexpr std::size_t kMinSurfels = 6;

bool isSteep(const Hole& hole) {
  double sum = 0;
  for (const std::uint32_t surfel : hole.support.along[0]) {
    sum += std::abs(hole.support.surfels[surfel].normal.dot(hole.normal));
  }
  return sum < kSteepCosine * static_cast<double>(hole.edges[0].size());
}

std::string reasonFor(Fault fault) {
  switch (fault) {
    case Fault::too_large:
      return "it would take ten times as many points as the whole scan";
    case Fault::obstructed:
      return "the scan leaves no room for a patch across it";
    default:
      return "the surface around it does not close over it, as at a jump in depth";
  }
}

std::string reasonFor(double error, double limit) {
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text << std::setprecision(2) << "its estimated error of " << error << " is above the limit of "
       << limit;
  return text.str();
}

HolePatch inWorld(const Infill& patch, const Hole& hole, int id) {
  const Points& points = hole.scene.points;
  HolePatch result{id, {}, {}, patch.error / points.scale(), patch.kind};
  for (const NewPoint& point : patch.points) {
    result.points.push_back(points.toWorld(point.position));
    if (hole.scene.terrain != nullptr)
      result.points.back().z() = point.position.z() / points.scale();
    result.normals.push_back(point.normal);
  }
  for (std::size_t i = 0; i < hole.rows.size(); ++i) {
    result.border.insert(result.border.end(), hole.rows[i].begin(), hole.rows[i].end());
    for (const std::uint32_t surfel : hole.support.along[i]) {
      result.border_normals.push_back(hole.support.surfels[surfel].normal);
    }
  }
  return result;
}

}  // namespace

HoleFiller::HoleFiller(const Scene& scene, const std::vector<Loop>& loops,
                       const FillOptions& options)
    : scene_(scene), options_(options) {
  std::vector<Eigen::Vector3f> starts;
  for (const Loop& loop : loops) {
    if (loop.kind != LoopKind::rim || !loop.closed) continue;
    rims_.push_back(&loop);
    starts.push_back(scene.points.local(loop.indices[0]));
  }
  if (!starts.empty()) rim_tree_.emplace(Points::ofLocal(asRows(starts)));
}

/// The rims that the patch surrounds.
std::vector<const Loop*> HoleFiller::islandsIn(const Infill& patch, const Hole& hole) const {
  if (!rim_tree_ || patch.fault == Fault::diverges || patch.points.empty()) return {};
  std::vector<Eigen::Vector3f> places;
  float extent = 0;
  for (const NewPoint& point : patch.points) {
    places.emplace_back(point.position.cast<float>());
    if (scene_.terrain != nullptr) places.back().z() = 0;
    extent = std::max(extent, (places.back() - hole.centre.cast<float>()).squaredNorm());
  }
  std::vector<Neighbour> near;
  rim_tree_->within(hole.centre.cast<float>(), extent, near);
  if (near.empty()) return {};
  const PointTree tree(Points::ofLocal(asRows(places)));
  const double miss = scene_.terrain == nullptr && std::isfinite(patch.error) ? patch.error : 0;
  const auto tolerance =
      static_cast<float>(square(kIslandInRadii * hole.support.radius + kIslandInErrors * miss));
  const auto touches = [&](int row) {
    return tree.closest(scene_.points.local(row), tolerance).id != kNoPointId;
  };
  std::vector<const Loop*> islands;
  for (const Neighbour& start : near) {
    const Loop* rim = rims_[rim_tree_->row(start.id)];
    if (rim->area * square(scene_.points.scale()) < hole.area &&
        std::all_of(rim->indices.begin(), rim->indices.end(), touches)) {
      islands.push_back(rim);
    }
  }
  return islands;
}

double HoleFiller::limitFor(const Hole& hole) const {
  if (options_.max_error > 0) return options_.max_error * scene_.points.scale();
  return std::hypot(hole.support.noise, std::max(kTrustedInSpacings * hole.support.spacing,
                                                 kTrustedInDiameters * hole.diameter));
}

/// Spans the whole loop: around its islands, or with a cap if it is an open end.
HoleFiller::Attempt HoleFiller::fillWhole(const Loop& loop, const Hole& hole) const {
  Infill patch = continueSurface(hole);
  const bool is_rim = loop.kind == LoopKind::rim;
  const bool is_end =
      is_rim || (!options_.holes.empty() && scene_.terrain == nullptr && isSteep(hole));
  const double sure = std::hypot(hole.support.noise, kSureInSpacings * hole.support.spacing);
  if (is_end && !(patch.error <= (is_rim ? sure : limitFor(hole)))) {
    // Whoever names a rim has chosen to trust its cap.
    const bool any_error = is_rim && options_.max_error == 0;
    return {hole, cap(hole), any_error ? std::numeric_limits<double>::max() : limitFor(hole)};
  }
  std::vector<const Loop*> loops = is_rim ? decltype(rims_)() : islandsIn(patch, hole);
  if (loops.empty()) return {hole, std::move(patch), limitFor(hole)};
  loops.insert(loops.begin(), &loop);
  const Hole ring(scene_, loops);
  return {ring, continueSurface(ring), limitFor(ring)};
}

/// Fills the background behind an occluding object, if that can be trusted.
std::optional<HoleFiller::Attempt> HoleFiller::fillBackground(const Loop& loop,
                                                              const Hole& hole) const {
  if (!options_.viewpoint || scene_.terrain != nullptr) return std::nullopt;
  const Eigen::Vector3d viewpoint = scene_.points.toLocal(*options_.viewpoint).cast<double>();
  for (const bool coarse : {false, true}) {
    Attempt attempt{coarse ? Hole(scene_, {&loop}, kCoarseness) : hole, {}, 0};
    attempt.patch = continueBackground(attempt.hole, viewpoint);
    attempt.limit = limitFor(attempt.hole);
    if (attempt.trusted()) return attempt;
    if (loop.cause != Cause::shadow || attempt.patch.fault == Fault::unneeded) break;
  }
  return std::nullopt;
}

std::variant<HoleFiller::Filled, SkippedHole> HoleFiller::fill(const Loop& loop) const {
  const auto skip = [&](const std::string& reason) { return SkippedHole{loop.id, reason}; };
  if (loop.diameter > options_.max_diameter) return skip("it is wider than the largest diameter");
  if (!loop.closed) return skip("its loop is not closed");
  if (loop.kind == LoopKind::rim && scene_.terrain != nullptr) {
    return skip("it is the outer edge of the terrain");
  }
  std::optional<Hole> hole;
  if (scene_.tree.size() >= kMinUniquePoints) hole.emplace(scene_, std::vector{&loop});
  if (!hole || hole->support.surfels.size() < kMinSurfels) {
    return skip("too little surface lies around it");
  }
  const double scale = scene_.points.scale();
  const auto filled = [&](const Attempt& attempt) {
    return Filled{inWorld(attempt.patch, attempt.hole, loop.id),
                  attempt.hole.support.spacing / scale};
  };

  // A shadow is a gap in the background. A patch across its whole loop would wrap what casts it.
  if (loop.cause == Cause::shadow) {
    if (const std::optional<Attempt> attempt = fillBackground(loop, *hole)) return filled(*attempt);
  }
  const Attempt across = fillWhole(loop, *hole);
  if (across.trusted()) return filled(across);
  if (loop.cause == Cause::no_return || loop.cause == Cause::mixed) {
    if (const std::optional<Attempt> attempt = fillBackground(loop, *hole)) return filled(*attempt);
  }
  return skip(across.patch.fault != Fault::none
                  ? reasonFor(across.patch.fault)
                  : reasonFor(across.patch.error / scale, across.limit / scale));
}

}  // namespace pcl::lodd::detail::patching
