#include "fill/hole_filler.h"

#include <iomanip>
#include <sstream>

#include "core/statistics.h"

namespace pcl::lodd::detail::patching {
namespace {

// A patch is trusted while its error, beyond the noise, is within this many spacings or this share
// of the hole's diameter. More than either shows as a dent or a bulge.
constexpr double kTrustedInSpacings = 2;
constexpr double kTrustedInDiameters = 0.025;
// Beyond a rim there may be anything, so only a surface that is this sure, in spacings, goes on.
constexpr double kSureInSpacings = 0.5;
// A named hole counts as an open end if its band is, on average, over 60 degrees from its plane.
constexpr double kSteepCosine = 0.5;
// A patch stops a reach short of an island, and may miss it by some estimated errors.
constexpr double kIslandInReaches = 2;
constexpr double kIslandInErrors = 3;
// A stereo camera's ripples hide the crease at an object's foot, until facets have this many times
// the points.
constexpr std::size_t kCoarseness = 16;
// Fewer points or facets than these show no surface.
constexpr std::size_t kFewestUniquePoints = 16;
constexpr std::size_t kFewestFacets = 6;

bool isSteep(const Opening& opening) {
  double sum = 0;
  for (const std::uint32_t facet : opening.band.along[0]) {
    sum += std::abs(opening.band.facets[facet].normal.dot(opening.normal));
  }
  return sum < kSteepCosine * static_cast<double>(opening.edges[0].size());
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

HolePatch inWorld(const Patch& patch, const Opening& opening, int id) {
  const Points& points = opening.scene.points;
  HolePatch result{id, {}, {}, patch.error / points.scale(), patch.kind};
  for (const Spot& spot : patch.spots) {
    result.points.push_back(points.toWorld(spot.position));
    if (opening.scene.terrain != nullptr)
      result.points.back().z() = spot.position.z() / points.scale();
    result.normals.push_back(spot.normal);
  }
  for (std::size_t i = 0; i < opening.rows.size(); ++i) {
    result.border.insert(result.border.end(), opening.rows[i].begin(), opening.rows[i].end());
    for (const std::uint32_t facet : opening.band.along[i]) {
      result.border_normals.push_back(opening.band.facets[facet].normal);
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
std::vector<const Loop*> HoleFiller::islandsIn(const Patch& patch, const Opening& opening) const {
  if (!rim_tree_ || patch.fault == Fault::runs_off || patch.spots.empty()) return {};
  std::vector<Eigen::Vector3f> places;
  float extent = 0;
  for (const Spot& spot : patch.spots) {
    places.emplace_back(spot.position.cast<float>());
    if (scene_.terrain != nullptr) places.back().z() = 0;
    extent = std::max(extent, (places.back() - opening.centre.cast<float>()).squaredNorm());
  }
  std::vector<Neighbour> near;
  rim_tree_->within(opening.centre.cast<float>(), extent, near);
  if (near.empty()) return {};
  const PointTree tree(Points::ofLocal(asRows(places)));
  const double miss = scene_.terrain == nullptr && std::isfinite(patch.error) ? patch.error : 0;
  const auto tolerance =
      static_cast<float>(square(kIslandInReaches * opening.band.reach + kIslandInErrors * miss));
  const auto touches = [&](int row) {
    return tree.closest(scene_.points.local(row), tolerance).id != kNoPointId;
  };
  std::vector<const Loop*> islands;
  for (const Neighbour& start : near) {
    const Loop* rim = rims_[rim_tree_->row(start.id)];
    if (rim->area * square(scene_.points.scale()) < opening.area &&
        std::all_of(rim->indices.begin(), rim->indices.end(), touches)) {
      islands.push_back(rim);
    }
  }
  return islands;
}

double HoleFiller::limitFor(const Opening& opening) const {
  if (options_.max_error > 0) return options_.max_error * scene_.points.scale();
  return std::hypot(opening.band.noise, std::max(kTrustedInSpacings * opening.band.spacing,
                                                 kTrustedInDiameters * opening.diameter));
}

/// Spans the whole loop: around its islands, or with a cap if it is an open end.
HoleFiller::Attempt HoleFiller::whole(const Loop& loop, const Opening& opening) const {
  Patch patch = continueSurface(opening);
  const bool is_rim = loop.kind == LoopKind::rim;
  const bool is_end =
      is_rim || (!options_.holes.empty() && scene_.terrain == nullptr && isSteep(opening));
  const double sure = std::hypot(opening.band.noise, kSureInSpacings * opening.band.spacing);
  if (is_end && !(patch.error <= (is_rim ? sure : limitFor(opening)))) {
    // Whoever names a rim has chosen to trust its cap.
    const bool any_error = is_rim && options_.max_error == 0;
    return {opening, cap(opening),
            any_error ? std::numeric_limits<double>::max() : limitFor(opening)};
  }
  std::vector<const Loop*> loops = is_rim ? decltype(rims_)() : islandsIn(patch, opening);
  if (loops.empty()) return {opening, std::move(patch), limitFor(opening)};
  loops.insert(loops.begin(), &loop);
  const Opening ring(scene_, loops);
  return {ring, continueSurface(ring), limitFor(ring)};
}

/// Fills what lies behind an object that stands in the hole, if that can be trusted.
std::optional<HoleFiller::Attempt> HoleFiller::behind(const Loop& loop,
                                                      const Opening& opening) const {
  if (!options_.viewpoint || scene_.terrain != nullptr) return std::nullopt;
  const Eigen::Vector3d viewpoint = scene_.points.toLocal(*options_.viewpoint).cast<double>();
  for (const bool coarse : {false, true}) {
    Attempt attempt{coarse ? Opening(scene_, {&loop}, kCoarseness) : opening, {}, 0};
    attempt.patch = continueBackground(attempt.opening, viewpoint);
    attempt.limit = limitFor(attempt.opening);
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
  std::optional<Opening> opening;
  if (scene_.tree.size() >= kFewestUniquePoints) opening.emplace(scene_, std::vector{&loop});
  if (!opening || opening->band.facets.size() < kFewestFacets) {
    return skip("too little surface lies around it");
  }
  const double scale = scene_.points.scale();
  const auto filled = [&](const Attempt& attempt) {
    return Filled{inWorld(attempt.patch, attempt.opening, loop.id),
                  attempt.opening.band.spacing / scale};
  };

  // A shadow is a gap in the background. A patch across its whole loop would wrap what casts it.
  if (loop.cause == Cause::shadow) {
    if (const std::optional<Attempt> attempt = behind(loop, *opening)) return filled(*attempt);
  }
  const Attempt across = whole(loop, *opening);
  if (across.trusted()) return filled(across);
  if (loop.cause == Cause::no_return) {
    if (const std::optional<Attempt> attempt = behind(loop, *opening)) return filled(*attempt);
  }
  return skip(across.patch.fault != Fault::none
                  ? reasonFor(across.patch.fault)
                  : reasonFor(across.patch.error / scale, across.limit / scale));
}

}  // namespace pcl::lodd::detail::patching
