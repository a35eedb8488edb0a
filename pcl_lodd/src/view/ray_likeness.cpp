#include "view/ray_likeness.h"

#include "core/parallel.h"
#include "core/statistics.h"
#include "view/range_jump.h"

namespace pcl::lodd::detail {
namespace {

/// How a point lies among its neighbours: in space, and as seen from a viewpoint.
struct RayStep {
  float range;
  /// To the nearest ray.
  float angle;
  bool even_in_space;
  bool even_in_angle;
};

// Derived: the 8-neighbourhood of a pixel.
constexpr std::size_t kAdjacent = 8;
using Steps = Eigen::Matrix<float, 3, kAdjacent>;

/// Whether the shortest step has its opposite among the others, to a chosen 5%, as in a lattice.
bool isEven(const Steps& steps) {
  Eigen::Index shortest = 0;
  const float length = steps.colwise().norm().minCoeff(&shortest);
  return (steps.colwise() + steps.col(shortest)).colwise().norm().minCoeff() < 0.05F * length;
}

Steps stepsAt(const PointTree& tree, PointId id) {
  thread_local std::vector<Neighbour> near;
  tree.nearest(tree.position(id), kAdjacent + 1, near);
  Steps steps;
  for (Eigen::Index i = 0; i < steps.cols(); ++i) {
    steps.col(i) = tree.position(near[i + 1].id) - tree.position(id);
  }
  return steps;
}

RayStep rayStepAt(const PointTree& tree, PointId id, const Eigen::Vector3f& eye) {
  const Eigen::Vector3f ray = tree.position(id) - eye;
  const Steps offsets = stepsAt(tree, id);
  Steps turns;
  for (Eigen::Index i = 0; i < offsets.cols(); ++i) turns.col(i) = turnBy(ray, offsets.col(i));
  return {ray.norm(), turns.colwise().norm().minCoeff(), isEven(offsets), isEven(turns)};
}

/// The range of the values, with a share of them trimmed from each end.
double spreadOf(std::vector<double> values, double share) {
  return quantile(values, 1 - share) - quantile(values, share);
}

}  // namespace

Likeness likenessToRays(Scan& scan) {
  const Eigen::Vector3d& viewpoint = scan.sensor().viewpoint;
  if (scan.points().dimensions() < 3 || !Points::finite(viewpoint)) return Likeness::none;
  const Eigen::Vector3f eye = scan.points().toLocal(viewpoint);
  const PointTree& tree = scan.tree();
  const Sample sample = prefixOf(scan.sample());
  const auto steps = parallelCollect<std::vector<RayStep>>(
      sample.size(), kHeavyGrain / 8, [&](std::size_t i, std::vector<RayStep>& found) {
        const RayStep step = rayStepAt(tree, sample[i], eye);
        if (step.angle > 0) found.push_back(step);
      });
  if (steps.empty()) return Likeness::none;
  std::vector<double> angles, lengths;
  std::size_t uneven_in_space = 0, uneven_in_angle = 0;
  for (const RayStep& step : steps) {
    angles.push_back(std::log(step.angle));
    lengths.push_back(std::log(step.angle * step.range));
    uneven_in_space += step.even_in_space ? 0 : 1;
    uneven_in_angle += step.even_in_angle ? 0 : 1;
  }
  // Chosen below a half: from a wrong viewpoint, two walls at unlike distances can halve the
  // spread.
  if (spreadOf(angles, 0.1) < 0.45 * spreadOf(lengths, 0.1)) return Likeness::clear;
  // Weaker evidence, which isLattice() must confirm. A small object before a wall shows only in the
  // tails.
  const auto narrower = [&](double share) {
    return spreadOf(angles, share) < 0.7 * spreadOf(lengths, share);
  };
  const bool evener =
      narrower(0.1) || narrower(0.02) || 2 * uneven_in_angle + steps.size() / 10 < uneven_in_space;
  return evener ? Likeness::some : Likeness::none;
}

bool isLattice(const RayChart& rays) {
  const PointTree& tree = rays.chart().geometry().tree;
  const Sample& sample = rays.sample();
  const std::size_t even = std::count_if(sample.begin(), sample.end(),
                                         [&](PointId id) { return isEven(stepsAt(tree, id)); });
  // Fitted on depth terraces, which keep 0.6 of their rays even from any viewpoint.
  return 5 * even > 4 * sample.size();
}

std::optional<float> widestGapInImage(const RayChart& rays) {
  // The widest gap over the narrow ones. Fitted: five depth frames have up to 1.3.
  constexpr float kMostSpread = 1.5F;
  // Derived: halfway to the gap of a missing pixel, which is sqrt(2) times as wide.
  constexpr float kMargin = 1.2F;
  // Unrolling places a ring less exactly than that.
  if (rays.unrolled()) return std::nullopt;
  const LocalGeometry& geometry = rays.chart().geometry();
  std::vector<float> gaps;
  for (const PointId id : rays.sample()) {
    // The steps to a full 8-neighbourhood cancel, and a missing pixel leaves about one step.
    const Steps steps = stepsAt(geometry.tree, id);
    if (4 * steps.rowwise().sum().norm() < steps.col(0).norm()) gaps.push_back(geometry.gap[id]);
  }
  if (2 * gaps.size() <= rays.sample().size()) return std::nullopt;
  const float widest = quantile(gaps, 0.99);
  if (widest > kMostSpread * quantile(gaps, 0.1)) return std::nullopt;
  return kMargin * widest;
}

bool isLayered(const RayChart& rays) {
  const Sample& sample = rays.sample();
  // Chosen: range steps may be three times as steep as usual, since this test sees no slopes.
  constexpr float kSlack = 3;
  const PointTree& tree = rays.chart().geometry().tree;
  std::vector<Neighbour> near;
  const std::size_t mixed = std::count_if(sample.begin(), sample.end(), [&](PointId id) {
    tree.nearest(tree.position(id), kAdjacent + 1, near);
    return std::count_if(near.begin(), near.end(), [&](const Neighbour& n) {
             const double angle = (rays.ray(id) - rays.ray(n.id)).norm();
             return !closeInRange(rays.range(id), rays.range(n.id),
                                  kSlack * static_cast<float>(angle));
           }) >= 2;
  });
  return 2 * mixed > sample.size();
}

}  // namespace pcl::lodd::detail
