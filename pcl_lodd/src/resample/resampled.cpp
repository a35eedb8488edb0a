#include "resample/resampled.h"

#include "core/parallel.h"
#include "core/statistics.h"
#include "resample/poisson_disc.h"

namespace pcl::lodd::detail {
namespace {

// A cluster with less than this share of its plane's density is the fringe that noise spills over
// an edge. On the edge itself the share is a half.
constexpr float kFringe = 0.5F;

/// How far a point is resampled: 1 in the middle of its plane, and almost 0 at the rim.
float strengthAt(const Eigen::Vector3f& position, const LocalPlane& plane) {
  const Eigen::Vector3f above = plane.normal * plane.normal.dot(position - plane.centre);
  const float out = (position - above - plane.centre).norm() / plane.radius;
  return std::clamp((1 - out) / (1 - LocalPlane::kCore), 0.01F, 1.0F);
}

/// The tree of some points, each moved onto its local plane.
PointTree flattened(const PointTree& original, const Scales& scales, const Buffer<PointId>& ids) {
  Buffer<Eigen::Vector3f> positions(ids.size());
  parallelEach(ids.size(), kLightGrain, [&](std::size_t i) {
    const Eigen::Vector3f position = original.position(ids[i]);
    const LocalPlane& plane = scales.planes[scales.plane_of[ids[i]]];
    const Eigen::Vector3f above = plane.normal * plane.normal.dot(position - plane.centre);
    positions[i] =
        position - (above.norm() < plane.half_depth ? strengthAt(position, plane) : 0) * above;
  });
  return PointTree(Points::ofLocal(asRows(positions)));
}

/// Appends the clusters of the points that have planes, and their centroids.
void merge(const LocalGeometry& original, const Scales& scales, const Buffer<PointId>& ids,
           std::vector<Cluster>& clusters, Buffer<Eigen::Vector3f>& centroids) {
  const PointTree tree = flattened(original.tree, scales, ids);
  const auto id_of = [&](PointId at) { return ids[tree.row(at)]; };
  const auto plane_of = [&](PointId at) -> auto& {
    return scales.planes[scales.plane_of[id_of(at)]];
  };
  const auto strength_of = [&](PointId at) {
    return strengthAt(original.tree.position(id_of(at)), plane_of(at));
  };
  Buffer<float> radius(tree.size()), priority(tree.size());
  parallelEach(tree.size(), kLightGrain, [&](PointId at) {
    radius[at] = strength_of(at) * plane_of(at).resolution;
    priority[at] = original.centred[id_of(at)];
  });
  const std::vector<PointId> seeds =
      poissonDiscSample(tree, sequence<PointId>(tree.size()), radius, 1, priority);
  std::vector<Claim> claims(seeds.size());
  std::vector<std::uint8_t> fringe(seeds.size());
  parallelEach(seeds.size(), kHeavyGrain, [&](std::size_t i) {
    thread_local std::vector<Neighbour> near;
    claims[i] = {tree.position(seeds[i]), radius[seeds[i]]};
    const LocalPlane& plane = plane_of(seeds[i]);
    if (!plane.noisy || strength_of(seeds[i]) < 1) return;
    const float squared = square(plane.radius / 4);
    tree.within(claims[i].centre, squared, near);
    fringe[i] = static_cast<float>(near.size() + 1) < kFringe * kPi * squared * plane.density;
  });
  radius = Buffer<float>();
  priority = Buffer<float>();
  const Buffer<std::uint32_t> owners = nearestClaims(tree, claims);

  std::vector<Eigen::Vector3f> offsets(seeds.size(), Eigen::Vector3f::Zero());
  std::vector<std::uint32_t> counts(seeds.size());
  for (PointId at = 0; at < tree.size(); ++at) {
    if (owners[at] == kUnclaimed) continue;
    offsets[owners[at]] += tree.position(at) - claims[owners[at]].centre;
    ++counts[owners[at]];
  }
  for (std::size_t i = 0; i < seeds.size(); ++i) {
    if (fringe[i] != 0) continue;
    clusters.push_back({id_of(seeds[i]), counts[i], claims[i].radius});
    centroids.emplace_back(claims[i].centre + offsets[i] / static_cast<float>(counts[i]));
  }
}

/// The space in which resampling moves, merges or drops points.
class Changed {
 public:
  explicit Changed(const std::vector<LocalPlane>& planes) {
    std::vector<Eigen::Vector3f> centres;
    for (const LocalPlane& plane : planes) {
      centres.push_back(plane.centre);
      // A centroid lies within the resolution of a point of the plane.
      radii_.push_back(plane.radius + plane.resolution);
      widest_ = std::max(widest_, radii_.back());
    }
    centres_.emplace(Points::ofLocal(asRows(centres)));
  }

  bool fartherThan(float distance, const Box& box) const {
    return centres_->visitLeaves(box, square(distance + widest_), [&](const PointTree::Leaf& leaf) {
      bool apart = true;
      for (PointId id = leaf.begin; id < leaf.end && apart; ++id) {
        const float squared = box.squaredDistance(Box::at(centres_->position(id)));
        centres_->forEachRow(id, [&](std::uint32_t plane) {
          apart = apart && squared > square(distance + radii_[plane]);
        });
      }
      return apart;
    });
  }

 private:
  std::optional<PointTree> centres_;
  std::vector<float> radii_;
  float widest_ = 0;
};

}  // namespace

Resampled::Resampled(const LocalGeometry& original, Space space)
    : Resampled(original, space, selectScales(original, space)) {}

Resampled::Resampled(const LocalGeometry& original, Space space, Scales scales)
    : original_(original), space_(space), scales_(std::move(scales)) {
  if (scales_.planes.empty()) return;
  tree_.emplace(Points::ofLocal(asRows(placeNodes())));

  // Far from every plane, a node has the neighbours that its point had.
  const Changed changed(scales_.planes);
  resampled_.emplace(*tree_, Progress(), [&](const PointTree::Leaf& leaf, LocalGeometry& nodes) {
    float knn_radius = 0;
    for (Node node = leaf.begin; node < leaf.end; ++node) {
      nodes.copy(node, original, cluster(node).id);
      knn_radius = std::max(knn_radius, nodes.knn_radius[node]);
    }
    return changed.fartherThan(knn_radius, leaf.box);
  });
}

Buffer<Eigen::Vector3f> Resampled::placeNodes() {
  Buffer<PointId> moved;
  Buffer<Eigen::Vector3f> positions;
  // Pages that are reserved and never touched take no memory.
  moved.reserve(original_.tree.size());
  positions.reserve(original_.tree.size());
  single_.reserve(original_.tree.size());
  for (PointId id = 0; id < original_.tree.size(); ++id) {
    (scales_.plane_of[id] == Scales::kOwn ? single_ : moved).push_back(id);
  }
  for (const PointId id : single_) positions.push_back(original_.tree.position(id));
  merge(original_, scales_, moved, merged_, positions);
  return positions;
}

}  // namespace pcl::lodd::detail
