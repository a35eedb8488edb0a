#include "fill/layout/fence.h"

#include <Eigen/Geometry>

#include "core/statistics.h"

namespace pcl::lodd::detail::patching {
namespace {

// No new point comes closer to an old one than this many spacings. Half a step of the lattice
// leaves the seam as dense as either side.
constexpr double kClearance = 0.55;
// Posts stand this many spacings apart, so the nearest one is on the nearest side of the edge.
constexpr double kPostGap = 0.5;
// A side that is longer than this many posts is a jump, and gets no more.
constexpr double kMostPosts = 256;
// Sides before and after one that vote on where the hole lies. Single sides are too ragged.
constexpr std::size_t kVoters = 24;
// A place is at a surface if a facet's reach around it holds this share of a facet's points, which
// it does up to 0.87 reaches away. The few returns from water or glass are fewer.
constexpr double kSurfaceShare = 0.25;
// Depth and spacing change little over this share of the depth, or this many steps. In a wide hole
// much of the edge is about equally near, which makes measuring them slow.
constexpr double kLeeway = 0.1;
constexpr double kMostLeeway = 100;

/// The unit direction into the hole from each side of an edge.
std::vector<Eigen::Vector3d> inwardOf(const Scene& scene, const Band& band, const Edge& edge,
                                      const std::vector<std::uint32_t>& along) {
  const std::size_t size = edge.size();
  std::vector<Eigen::Vector3d> left(size);
  std::vector<double> votes(size);
  for (std::size_t i = 0; i < size; ++i) {
    const Facet& facet = band.facets[along[i]];
    left[i] = facet.normal.cross(scene.place(edge[(i + 1) % size]) - scene.place(edge[i]));
    votes[i] = left[i].normalized().dot(facet.outward) / facet.reach;
  }
  const std::size_t voters = std::min(kVoters, size / 2);
  for (std::size_t i = 0; i < size; ++i) {
    double vote = 0;
    for (std::size_t j = 0; j <= 2 * voters; ++j) vote += votes[(i + size - voters + j) % size];
    left[i] = std::copysign(1, vote) * left[i].normalized();
  }
  return left;
}

double reachAt(const Band& band, double spacing) { return band.reach * spacing / band.spacing; }

}  // namespace

Fence::Fence(const Scene& scene, const Band& band, const std::vector<Edge>& edges)
    : scene_(scene), band_(band) {
  for (std::size_t e = 0; e < edges.size(); ++e) {
    const Edge& edge = edges[e];
    const std::vector<Eigen::Vector3d> inward = inwardOf(scene, band, edge, band.along[e]);
    for (std::size_t i = 0, size = edge.size(); i < size; ++i) {
      const Eigen::Vector3d from = scene.place(edge[i]), to = scene.place(edge[(i + 1) % size]);
      posts_.push_back({from, (inward[(i + size - 1) % size] + inward[i]).normalized()});
      if (e == 0) corners_.push_back(posts_.back());
      const int steps = static_cast<int>(
          std::clamp(std::ceil((to - from).norm() / (kPostGap * band.spacing)), 2.0, kMostPosts));
      for (int step = 1; step < steps; ++step) {
        posts_.push_back({from + (to - from) * step / steps, inward[i]});
      }
    }
  }
  std::vector<Eigen::Vector3f> places;
  places.reserve(posts_.size());
  for (const Post& post : posts_) places.emplace_back(post.place.cast<float>());
  tree_.emplace(Points::ofLocal(asRows(places)));
}

// Far from the edge the surface may have turned any way, so only places near it have a side.
bool Fence::admit(Spot& spot) const {
  if (spot.leeway-- <= 0) {
    const Post& post = posts_[tree_->row(tree_->closest(spot.position.cast<float>()).id)];
    const Eigen::Vector3d offset = spot.position - post.place;
    spot.spacing = band_.spacingAt(spot.position);
    spot.depth = offset.norm();
    const double beyond = spot.depth - 2 * reachAt(band_, spot.spacing);
    if ((scene_.terrain != nullptr || beyond < 0) && offset.dot(post.inward) <= 0) return false;
    spot.leeway = static_cast<int>(std::clamp(kLeeway * beyond / spot.spacing, 0.0, kMostLeeway));
  }
  return clearOfScan(scene_, band_, spot);
}

bool clearOfScan(const Scene& scene, const Band& band, const Spot& spot) {
  const Eigen::Vector3f place = spot.position.cast<float>();
  const double reach = reachAt(band, spot.spacing);
  const Neighbour old = scene.tree.closest(place, static_cast<float>(square(reach)));
  if (old.id == kNoPointId) return true;
  if (old.squared_distance < square(kClearance * spot.spacing)) return false;
  if (spot.depth < reach) return true;
  std::vector<Neighbour> near;
  scene.tree.within(place, static_cast<float>(square(reach)), near);
  return static_cast<double>(near.size()) < kSurfaceShare * static_cast<double>(band.neighbours);
}

}  // namespace pcl::lodd::detail::patching
