#include "resample/ball_trials.h"

#include "core/parallel.h"
#include "core/statistics.h"

#include "resample/poisson_disc.h"
#include "resample/sheets.h"
#include "screen/ball.h"

namespace pcl::lodd::detail {
namespace {

// Each ball holds twice as many points as the last.
constexpr float kGrowth = 1.4F;
// This many points resolve a layer whose noise is 12 spacings.
constexpr std::size_t kMostPoints = 24000;
// A planar ball's thickness, in radii. A right-angled crease has 0.19.
constexpr float kThickest = 0.15F;
// The resolution, in radii. A fifth leaves no scan line or terrace showing. Noise makes a ball
// wider than its sampling needs, so a noisy one can keep a little more.
constexpr float kResolution = 0.2F, kNoisyResolution = 0.17F;
// Close scan lines look like steps to each other. This is a third of their distance, which keeps a
// cut in two or three of them open. Fitted on a line scan of a drilled table.
constexpr float kLineResolution = 0.13F;

using Outcome = Trial::Outcome;

/// Tries the balls around one point after another. It is for one thread.
class BallTests {
 public:
  explicit BallTests(const LocalGeometry& geometry) : geometry_(geometry), ball_(kMostPoints) {}

  Outcome test(Trial& trial) {
    // The share of a ball that must need its scale. A crease or an edge is a band that holds less.
    constexpr float kUnresolvedShare = 0.6F;
    // Half the radius holds a quarter of a sheet, and half of a curve, however flat that lies.
    constexpr float kMostInInnerHalf = 0.375F;
    // The k-NN radius doubles at a corner, and at the end of a scan line. A point that is sparser
    // than this among most others is an outlier, and has no say in their scale.
    constexpr float kSparsest = 2.5F;
    const float finest_peer = geometry_.knn_radius[trial.id] / kSparsest;
    if (!load(trial.id, trial.radius)) return Outcome::no_surface;
    const auto is_unresolved = [&](std::size_t i) { return unresolved(geometry_, ball_.id(i)); };
    const auto is_peer = [&](std::size_t i) {
      return geometry_.knn_radius[ball_.id(i)] > finest_peer;
    };
    if (ball_.shareOf(is_unresolved) < kUnresolvedShare) return Outcome::resolved;
    if (ball_.shareOf(is_peer) < 0.5F) return Outcome::outlier;
    const Plane plane = ball_.plane();
    const auto inner = [&](std::size_t i) { return ball_.offset(i).squaredNorm() < square(0.5F); };
    if (plane.thickness > kThickest || plane.roundness() < Plane::kRound ||
        ball_.shareOf(inner) > kMostInInnerHalf) {
      return ball_.size() < geometry_.tree.size() ? Outcome::grows : Outcome::no_surface;
    }
    const bool noisy = plane.thickness > kThickest / 2;
    // Gaussian noise has 99% of its points within the first of these, in standard deviations, and
    // all within the second. Below a depth of kThickest, a point may be on a bend.
    constexpr float kTrimmed = 2.5F, kDeepest = 4;
    const Plane inliers = ball_.momentsNear(plane, kTrimmed * plane.thickness + 1e-3F).plane();
    trial.plane = localPlane(inliers, noisy ? kNoisyResolution : kResolution);
    trial.plane.half_depth = radius_ * std::max(kDeepest * inliers.thickness, kThickest);
    trial.plane.noisy = noisy;
    // Without noise, nothing but lines or repeats can have hidden the surface.
    trial.plane.on_lines = !noisy || ball_.shareOf([&](std::size_t i) {
      return geometry_.spread[ball_.id(i)] == Spread::line;
    }) > 0.5F;
    return Outcome::planar;
  }

  /// Looks for a second sheet, parallel to the point's own. `grows` means that there is none to
  /// merge.
  Outcome testStep(Trial& trial) {
    // About ten spacings at an edge. A Kinect's depth steps reach that at 6 m.
    constexpr float kHighestInKnnRadii = 3.53F;
    // A ball this wide has a thickness of 0.2 if one step halves it.
    constexpr float kRadiusInSteps = 2.5F, kThickestStep = 0.5F / kRadiusInSteps;
    // Terraces share only the cells along their common edge.
    constexpr float kMostOverlap = 0.3F;
    // At an edge the k-NN radius is the root of 2 longer, so it takes in a sheet that is this
    // close.
    constexpr float kInseparable = 1.5F;
    const float knn_radius = geometry_.knn_radius[trial.id];
    if (!load(trial.id, kHighestInKnnRadii * knn_radius)) return Outcome::grows;
    const Sheets sheets(ball_, 1 / kHighestInKnnRadii);
    const float rise = sheets.step() * radius_;
    if (rise == 0) return Outcome::grows;
    // Noise in range makes a ribbon of each scan line, which stands along the rays. Depth terraces
    // mostly lie within 41 degrees of their slope.
    constexpr float kSteepestTerrace = 0.75F;
    const Plane around = ball_.plane();
    const bool on_lines = around.thickness < kThickest &&
                          std::abs(around.normal().dot(sheets.normal())) < kSteepestTerrace;
    const bool layered = !on_lines && sheets.overlap() > kMostOverlap;
    const auto apart = [&](std::size_t i) {
      return rise > kInseparable * geometry_.knn_radius[ball_.id(i)];
    };
    if (layered && ball_.shareOf(apart) > 0.5F) return Outcome::two_walls;
    trial.sheet_normal = sheets.normal();
    trial.rise = layered ? 0 : rise;
    if (!load(trial.id, std::max(kRadiusInSteps * rise, trial.radius))) return Outcome::grows;
    const Plane plane = ball_.plane();
    if (!layered && plane.thickness > kThickestStep) return Outcome::grows;
    trial.plane = localPlane(plane, on_lines ? kLineResolution : kResolution);
    trial.plane.on_lines = on_lines;

    if (layered) trial.plane.face_height = rise / 2;
    return Outcome::step;
  }

 private:
  bool load(PointId id, float radius) {
    centre_ = geometry_.tree.position(id);
    radius_ = radius;
    return ball_.load(geometry_.tree, centre_, radius);
  }

  LocalPlane localPlane(const Plane& plane, float resolution) const {
    const Eigen::Vector3f below = -plane.height(Eigen::Vector3f::Zero()) * plane.normal();
    return {centre_ + radius_ * below,
            plane.normal(),
            radius_,
            resolution * radius_,
            0,
            static_cast<float>(ball_.size() / (kPi * square(radius_)))};
  }

  const LocalGeometry& geometry_;
  Ball ball_;
  Eigen::Vector3f centre_;
  float radius_ = 0;
};

}  // namespace

std::vector<Trial> growBalls(const LocalGeometry& geometry, Space space) {
  auto growing = parallelCollect<std::vector<PointId>>(
      geometry.tree.size(), kLightGrain, [&](PointId id, std::vector<PointId>& found) {
        if (unresolved(geometry, id)) found.push_back(id);
      });
  std::vector<Trial> ended;
  for (float scale = kFirstRadius; !growing.empty(); scale *= kGrowth) {
    // Points half a radius apart stand for those between them, so each round has fewer.
    const std::vector<PointId> ids =
        poissonDiscSample(geometry.tree, growing, geometry.knn_radius, scale / 2, geometry.centred);
    std::vector<Trial> trials(ids.size());
    parallelFor(ids.size(), kHeavyGrain / 8, [&](std::size_t begin, std::size_t end) {
      BallTests tests(geometry);
      for (std::size_t i = begin; i < end; ++i) {
        Trial& trial = trials[i] = {ids[i], scale * geometry.knn_radius[ids[i]], Outcome::grows};
        if (scale == kFirstRadius && space == Space::solid) trial.outcome = tests.testStep(trial);
        if (trial.outcome == Outcome::step) continue;
        const Outcome outcome = tests.test(trial);
        if (outcome != Outcome::resolved || trial.outcome != Outcome::two_walls)
          trial.outcome = outcome;
      }
    });
    growing.clear();
    for (const Trial& trial : trials) {
      if (trial.outcome == Outcome::grows) {
        growing.push_back(trial.id);
      } else if (trial.outcome != Outcome::outlier) {
        ended.push_back(trial);
      }
    }
  }
  return ended;
}

}  // namespace pcl::lodd::detail
