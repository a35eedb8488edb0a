#include "fill/layout/fill_region.h"

#include <Eigen/Geometry>

#include "core/statistics.h"

namespace pcl::lodd::detail::patching {
namespace {

// The least distance from an old point, in spacings. About half a step of the lattice leaves the
// seam as dense as either side.
constexpr double kClearance = 0.55;
// The edge is sampled at this many spacings, so the nearest sample is on the nearest side. Chosen.
constexpr double kSampleGap = 0.5;
// A side that is longer than this many samples is a jump in depth, and gets no more. Chosen.
constexpr double kMaxSamples = 256;
// Single sides are too ragged, so this many before and after vote on where the hole lies. Chosen.
constexpr std::size_t kVoters = 24;
// A position is at a surface if a surfel's radius around it holds this share of a surfel's points,
// which it does up to 0.87 radii away. Chosen above the few returns from water or glass.
constexpr double kSurfaceShare = 0.25;
// Depth and spacing are reused over this share of the depth, or this many steps; both chosen. In a
// wide hole much of the edge is about equally near, which makes the search for them slow.
constexpr double kLeeway = 0.1;
constexpr double kMaxLeeway = 100;

/// The unit direction into the hole from each side of an edge.
std::vector<Eigen::Vector3d> inwardOf(const Scene& scene, const Support& support,
                                      const EdgePoints& edge,
                                      const std::vector<std::uint32_t>& along) {
  const std::size_t size = edge.size();
  std::vector<Eigen::Vector3d> left(size);
  std::vector<double> votes(size);
  for (std::size_t i = 0; i < size; ++i) {
    const Surfel& surfel = support.surfels[along[i]];
    left[i] = surfel.normal.cross(scene.place(edge[(i + 1) % size]) - scene.place(edge[i]));
    votes[i] = left[i].normalized().dot(surfel.outward) / surfel.radius;
  }
  const std::size_t voters = std::min(kVoters, size / 2);
  for (std::size_t i = 0; i < size; ++i) {
    double vote = 0;
    for (std::size_t j = 0; j <= 2 * voters; ++j) vote += votes[(i + size - voters + j) % size];
    left[i] = std::copysign(1, vote) * left[i].normalized();
  }
  return left;
}

double radiusAt(const Support& support, double spacing) {
  return support.radius * spacing / support.spacing;
}

}  // namespace

FillRegion::FillRegion(const Scene& scene, const Support& support,
                       const std::vector<EdgePoints>& edges)
    : scene_(scene), support_(support) {
  for (std::size_t e = 0; e < edges.size(); ++e) {
    const EdgePoints& edge = edges[e];
    const std::vector<Eigen::Vector3d> inward = inwardOf(scene, support, edge, support.along[e]);
    for (std::size_t i = 0, size = edge.size(); i < size; ++i) {
      const Eigen::Vector3d from = scene.place(edge[i]), to = scene.place(edge[(i + 1) % size]);
      samples_.push_back({from, (inward[(i + size - 1) % size] + inward[i]).normalized()});
      if (e == 0) vertices_.push_back(samples_.back());
      const int steps = static_cast<int>(std::clamp(
          std::ceil((to - from).norm() / (kSampleGap * support.spacing)), 2.0, kMaxSamples));
      for (int step = 1; step < steps; ++step) {
        samples_.push_back({from + (to - from) * step / steps, inward[i]});
      }
    }
  }
  std::vector<Eigen::Vector3f> places;
  places.reserve(samples_.size());
  for (const EdgeSample& sample : samples_) places.emplace_back(sample.place.cast<float>());
  tree_.emplace(Points::ofLocal(asRows(places)));
}

// Far from the edge the surface may have turned any way, so only places near it have a side.
bool FillRegion::admit(NewPoint& point) const {
  if (point.leeway-- <= 0) {
    const EdgeSample& sample =
        samples_[tree_->row(tree_->closest(point.position.cast<float>()).id)];
    const Eigen::Vector3d offset = point.position - sample.place;
    point.spacing = support_.spacingAt(point.position);
    point.depth = offset.norm();
    const double beyond = point.depth - 2 * radiusAt(support_, point.spacing);
    if ((scene_.terrain != nullptr || beyond < 0) && offset.dot(sample.inward) <= 0) return false;
    point.leeway = static_cast<int>(std::clamp(kLeeway * beyond / point.spacing, 0.0, kMaxLeeway));
  }
  return clearOfScan(scene_, support_, point);
}

bool clearOfScan(const Scene& scene, const Support& support, const NewPoint& point) {
  const Eigen::Vector3f place = point.position.cast<float>();
  const double radius = radiusAt(support, point.spacing);
  const Neighbour old = scene.tree.closest(place, static_cast<float>(square(radius)));
  if (old.id == kNoPointId) return true;
  if (old.squared_distance < square(kClearance * point.spacing)) return false;
  if (point.depth < radius) return true;
  std::vector<Neighbour> near;
  scene.tree.within(place, static_cast<float>(square(radius)), near);
  return static_cast<double>(near.size()) < kSurfaceShare * static_cast<double>(support.neighbours);
}

}  // namespace pcl::lodd::detail::patching
