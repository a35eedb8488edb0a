#include "view/repeated_rays.h"

#include "core/statistics.h"
#include "view/ray_chart.h"

namespace pcl::lodd::detail {
namespace {

// The next ray is at least this many times as far from a point's ray as its repeats are. Derived:
// a lattice has no ratio above 2, a random sheet has this one at 1 in 15 of its points, and a plane
// seen edge-on at 1 in 3.
constexpr float kRepeatContrast = 4;
// Derived: two thirds of this many places agree by chance once in 10,000 planes seen edge-on.
constexpr std::size_t kVoters = 33;

/// The angle from a point's ray to the next one, or 0 if the ray has no repeats.
float stepPastRepeats(const PointTree& tree, PointId id, const Eigen::Vector3f& eye) {
  // Chosen: the first holds the repeat of two frames under noise of two spacings, and the last
  // bounds the cost.
  constexpr std::size_t kFewestNeighbours = 64, kMostNeighbours = 4096;
  const Eigen::Vector3f ray = tree.position(id) - eye;
  std::vector<Neighbour> near;
  std::vector<float> angles;
  for (std::size_t k = kFewestNeighbours; k <= kMostNeighbours; k *= 4) {
    tree.nearest(tree.position(id), k, near);
    angles.clear();
    for (const Neighbour& n : near) {
      const float angle = turnBy(ray, tree.position(n.id) - tree.position(id)).norm();
      if (n.id != id && std::isfinite(angle)) angles.push_back(angle);
    }
    if (angles.empty()) return 0;
    std::sort(angles.rbegin(), angles.rend());
    // While the neighbours form a needle along the ray, they are all repeats.
    if (square(2 * angles[0] * ray.norm()) < near.back().squared_distance) continue;
    const auto step = std::adjacent_find(angles.begin(), angles.end(), [](float wide, float next) {
      return wide > kRepeatContrast * next;
    });
    return step == angles.end() ? 0 : *step;
  }
  return 0;
}

/// The median angle between distinct rays, or 0 unless two thirds of the rays repeat.
float stepPastRepeats(Scan& scan) {
  const Eigen::Vector3f eye = scan.points().toLocal(scan.sensor().viewpoint);
  if (scan.sample().size() < kVoters) return 0;
  std::vector<float> steps;
  for (std::size_t i = 0; i < kVoters; ++i) {
    const float step = stepPastRepeats(scan.tree(), scan.sample()[i], eye);
    if (step > 0) steps.push_back(step);
    if (i + 1 - steps.size() > kVoters / 3) return 0;
  }
  return quantile(steps, 0.5);
}

}  // namespace

Matrix<double> oneReturnPerRay(Scan& scan) {
  const Points& points = scan.points();
  const Eigen::Vector3d& eye = scan.sensor().viewpoint;
  const float step = points.dimensions() == 3 && Points::finite(eye) ? stepPastRepeats(scan) : 0;
  if (step == 0) return {};
  const std::vector<Eigen::Vector3f> directions = directionsOf(points, eye);
  const PointTree tree(Points::ofLocal(asRows(directions)));
  Matrix<double> kept = Matrix<double>::Constant(static_cast<Eigen::Index>(points.size()), 3, NAN);
  std::vector<bool> merged(tree.size());
  std::vector<Neighbour> near;
  std::vector<std::tuple<double, PointId, std::uint32_t>> returns;
  for (PointId id = 0; id < tree.size(); ++id) {
    if (merged[id]) continue;
    // The ball holds the repeats, and stays well short of the next ray.
    tree.within(tree.position(id), square(step / (kRepeatContrast - 1)), near);
    eraseIf(near, [&](const Neighbour& n) { return merged[n.id]; });
    returns.clear();
    Eigen::Vector3d sum = Eigen::Vector3d::Zero();
    for (const Neighbour& n : near) {
      merged[n.id] = true;
      sum += tree.position(n.id).cast<double>();
      tree.forEachRow(n.id, [&](std::uint32_t row) {
        returns.emplace_back((points.world(row) - eye).stableNorm(), n.id, row);
      });
    }
    // Of two returns it takes the first.
    const auto [range, own, row] = quantile(returns, std::nextafter(0.5, 0.0));
    kept.row(row) = eye + range * sum.normalized();
  }
  return kept;
}

}  // namespace pcl::lodd::detail
