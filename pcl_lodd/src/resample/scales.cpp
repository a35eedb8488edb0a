#include "resample/scales.h"

#include "core/parallel.h"
#include "core/statistics.h"
#include "resample/poisson_disc.h"

namespace pcl::lodd::detail {
namespace {

/// Keeps the planes that their surroundings bear out.
class Vote {
 public:
  Vote(const LocalGeometry& geometry, const std::vector<Trial>& trials)
      : trials_(trials),
        places_(placesOf(geometry, trials)),
        tree_(Points::ofLocal(asRows(places_))) {}

  bool confirms(std::size_t i) const {
    return trials_[i].hasPlane() && hasMajority(i) &&
           (trials_[i].outcome != Trial::Outcome::step || trials_[i].rise == 0 || onStaircase(i));
  }

 private:
  static std::vector<Eigen::Vector3f> placesOf(const LocalGeometry& geometry,
                                               const std::vector<Trial>& trials) {
    std::vector<Eigen::Vector3f> places;
    places.reserve(trials.size());
    for (const Trial& trial : trials) places.push_back(geometry.tree.position(trial.id));
    return places;
  }

  /// A lone plane is a chance of shape, as where a crease meets an edge, and no property of the
  /// scan. At a step, only other steps count in favour and only walls against, since the middle of
  /// a wide terrace is neither. Walls count double, or noise would merge them at their edges.
  bool hasMajority(std::size_t i) const {
    // In radii of the ball. It holds about twenty trials; steps are lines, and need twice as much.
    constexpr float kVoteRadius = 1.5F;
    const bool at_step = trials_[i].outcome == Trial::Outcome::step;
    thread_local std::vector<Neighbour> near;
    tree_.within(places_[i], square((at_step ? 2 : 1) * kVoteRadius * trials_[i].plane.radius),
                 near);
    int lead = 0;
    for (const Neighbour& n : near) {
      const Trial& other = trials_[tree_.row(n.id)];
      if (!at_step) {
        lead += other.hasPlane() ? 1 : -1;
      } else {
        lead += other.outcome == Trial::Outcome::step        ? 1
                : other.outcome == Trial::Outcome::two_walls ? -2
                                                             : 0;
      }
    }
    return lead > 1;
  }

  /// Quantised depth makes a staircase of equal steps, and so three levels or more. A ledge has
  /// two.
  bool onStaircase(std::size_t i) const {
    const Trial& own = trials_[i];
    // Chosen: sheets within 3.6 degrees and steps within a quarter are alike, up to this many radii
    // away.
    constexpr float kParallel = 0.998F, kEqual = 0.25F, kSearched = 10;
    const float squared_radius = square(kSearched * own.plane.radius);
    float lowest = 0, highest = 0;
    return !tree_.visitLeaves(
        Box::at(places_[i]), squared_radius, [&](const PointTree::Leaf& leaf) {
          for (PointId id = leaf.begin; id < leaf.end; ++id) {
            const Trial& other = trials_[tree_.row(id)];
            if (other.outcome != Trial::Outcome::step ||
                std::abs(other.rise - own.rise) > kEqual * own.rise ||
                std::abs(other.sheet_normal.dot(own.sheet_normal)) < kParallel) {
              continue;
            }
            const Eigen::Vector3f offset = tree_.position(id) - places_[i];
            const float steps = own.sheet_normal.dot(offset) / own.rise;
            const float level = std::round(steps);
            if (std::abs(steps - level) > kEqual || std::abs(level) > 2 ||
                offset.squaredNorm() > squared_radius) {
              continue;
            }
            lowest = std::min(lowest, level);
            highest = std::max(highest, level);
          }
          return highest - lowest < 2;
        });
  }

  const std::vector<Trial>& trials_;
  std::vector<Eigen::Vector3f> places_;
  PointTree tree_;
};

/// A claim on a ball's points that yields to the claims of smaller balls.
Claim claimOf(const Eigen::Vector3f& centre, float radius) {
  return {centre, radius, radius / 2, LocalPlane::kCore * radius};
}

}  // namespace

Scales selectScales(const LocalGeometry& geometry, Space space) {
  const PointTree& tree = geometry.tree;
  const std::vector<Trial> trials = growBalls(geometry, space);
  const Vote vote(geometry, trials);
  Scales scales;
  scales.planes = parallelCollect<std::vector<LocalPlane>>(
      trials.size(), kHeavyGrain, [&](std::size_t i, std::vector<LocalPlane>& planes) {
        if (vote.confirms(i)) planes.push_back(trials[i].plane);
      });
  if (scales.planes.empty()) return scales;

  std::vector<Claim> planar, resolved;
  for (const LocalPlane& plane : scales.planes)
    planar.push_back(claimOf(plane.centre, plane.radius));
  for (const Trial& trial : trials) {
    if (trial.outcome == Trial::Outcome::resolved)
      resolved.push_back(claimOf(tree.position(trial.id), trial.radius / 2));
  }
  scales.plane_of = nearestClaims(tree, planar);
  const Buffer<std::uint32_t> resolved_by = nearestClaims(tree, resolved);
  // A point that shows a surface at some scale is left alone by a plane this much coarser. Fitted:
  // the highest depth terraces, and the thin ribbons that range noise makes of a dense lidar's
  // tracks, need 5.
  constexpr float kCoarsest = 6;
  parallelEach(tree.size(), kLightGrain, [&](PointId id) {
    if (scales.plane_of[id] == Scales::kOwn) return;
    const LocalPlane& plane = scales.planes[scales.plane_of[id]];
    const float needed = !unresolved(geometry, id)       ? kFirstRadius * geometry.knn_radius[id]
                         : resolved_by[id] != kUnclaimed ? 2 * resolved[resolved_by[id]].radius
                                                         : plane.radius;
    if (plane.radius > kCoarsest * needed) scales.plane_of[id] = Scales::kOwn;
  });
  return scales;
}

}  // namespace pcl::lodd::detail
