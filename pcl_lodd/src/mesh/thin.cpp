#include "mesh/thin.h"

#include "core/parallel.h"
#include "core/statistics.h"
#include "mesh/poisson_disc.h"

namespace pcl::lodd::detail {
namespace {

// In radii of a patch. Beyond this, thinning fades out, so that the nodes' spacing has no step that
// would pass for an edge.
constexpr float kFullyThinned = 0.6F;
// A cluster with less than this share of its patch's density is the fringe that noise spills over
// an edge. On the edge itself the share is a half.
constexpr float kFringe = 0.5F;

/// Sites that have been moved onto the planes of their patches.
struct Flattened {
  std::vector<Eigen::Vector3f> positions;
  std::vector<Site> sites;
  std::vector<const Patch*> patches;
  /// How far each is thinned: 1 in the middle of its patch, and almost 0 at the rim.
  std::vector<float> strengths;
};

/// Appends the clusters of the flattened sites, and their centroids.
void merge(const Surface& original, const Flattened& flat, std::vector<Cluster>& clusters,
           Buffer<Eigen::Vector3f>& centroids) {
  const SiteTree tree(Points::ofLocal(asRows(flat.positions)));
  Buffer<float> radius(tree.size()), priority(tree.size());
  parallelEach(tree.size(), kLightGrain, [&](std::size_t at) {
    radius[at] = flat.strengths[tree.row(at)] * flat.patches[tree.row(at)]->resolution;
    priority[at] = original.centred[flat.sites[tree.row(at)]];
  });
  const std::vector<Site> seeds =
      poissonDiscSample(tree, sequence<Site>(tree.size()), radius, 1, priority);
  std::vector<Claim> claims(seeds.size());
  std::vector<std::uint8_t> fringe(seeds.size());
  parallelEach(seeds.size(), kHeavyGrain, [&](std::size_t i) {
    thread_local std::vector<Neighbour> near;
    claims[i] = {tree.position(seeds[i]), radius[seeds[i]]};
    const Patch& patch = *flat.patches[tree.row(seeds[i])];
    if (patch.blurred_density == 0 || flat.strengths[tree.row(seeds[i])] < 1) return;
    const float squared = square(patch.radius / 4);
    tree.within(claims[i].centre, squared, near);
    fringe[i] =
        static_cast<float>(near.size() + 1) < kFringe * kPi * squared * patch.blurred_density;
  });
  const Buffer<std::uint32_t> owners = nearestClaims(tree, claims);

  std::vector<Eigen::Vector3f> offsets(seeds.size(), Eigen::Vector3f::Zero());
  std::vector<std::uint32_t> counts(seeds.size());
  for (Site at = 0; at < tree.size(); ++at) {
    if (owners[at] == kUnclaimed) continue;
    offsets[owners[at]] += tree.position(at) - claims[owners[at]].centre;
    ++counts[owners[at]];
  }
  for (std::size_t i = 0; i < seeds.size(); ++i) {
    if (fringe[i] != 0) continue;
    clusters.push_back({flat.sites[tree.row(seeds[i])], counts[i], claims[i].radius});
    centroids.emplace_back(claims[i].centre + offsets[i] / static_cast<float>(counts[i]));
  }
}

/// The space in which thinning moves, merges or drops sites.
class Changed {
 public:
  explicit Changed(const std::vector<Patch>& patches) {
    std::vector<Eigen::Vector3f> centres;
    for (const Patch& patch : patches) {
      centres.push_back(patch.centre);
      // A centroid lies within the resolution of a site of the patch.
      radii_.push_back(patch.radius + patch.resolution);
      widest_ = std::max(widest_, radii_.back());
    }
    centres_.emplace(Points::ofLocal(asRows(centres)));
  }

  bool fartherThan(float distance, const Box& box) const {
    return centres_->visitLeaves(box, square(distance + widest_), [&](const SiteTree::Leaf& leaf) {
      bool apart = true;
      for (Site site = leaf.begin; site < leaf.end && apart; ++site) {
        const float squared = box.squaredDistance(Box::at(centres_->position(site)));
        centres_->forEachRow(site, [&](std::uint32_t patch) {
          apart = apart && squared > square(distance + radii_[patch]);
        });
      }
      return apart;
    });
  }

 private:
  std::optional<SiteTree> centres_;
  std::vector<float> radii_;
  float widest_ = 0;
};

}  // namespace

Thinned::Thinned(const Surface& original, Space space) : original_(original), space_(space) {
  const std::vector<Patch> patches = findPatches(original, space);
  if (patches.empty()) return;
  tree_.emplace(Points::ofLocal(asRows(placeNodes(patches))));
  // Far from every patch, a node has the neighbours that its site had.
  const Changed changed(patches);
  thinned_.emplace(*tree_, [&](const SiteTree::Leaf& leaf, Surface& nodes) {
    float reach = 0;
    for (Node node = leaf.begin; node < leaf.end; ++node) {
      nodes.copy(node, original, cluster(node).site);
      reach = std::max(reach, nodes.reach[node]);
    }
    return changed.fartherThan(reach, leaf.box);
  });
}

Buffer<Eigen::Vector3f> Thinned::placeNodes(const std::vector<Patch>& patches) {
  std::vector<Claim> claims;
  claims.reserve(patches.size());
  for (const Patch& patch : patches) claims.push_back({patch.centre, patch.radius});
  const Buffer<std::uint32_t> owners = nearestClaims(original_.tree, claims);

  Flattened flat;
  Buffer<Eigen::Vector3f> positions;
  positions.reserve(original_.tree.size());
  single_.reserve(original_.tree.size());
  in_patch_.resize(original_.tree.size());
  for (Site site = 0; site < original_.tree.size(); ++site) {
    const Eigen::Vector3f position = original_.tree.position(site);
    if (owners[site] == kUnclaimed) {
      single_.push_back(site);
      positions.push_back(position);
      continue;
    }
    const Patch& patch = patches[owners[site]];
    in_patch_[site] = 1;
    const Eigen::Vector3f above = patch.normal * patch.normal.dot(position - patch.centre);
    const float out = (position - above - patch.centre).norm() / patch.radius;
    const float strength = std::clamp((1 - out) / (1 - kFullyThinned), 0.01F, 1.0F);
    flat.positions.emplace_back(position - strength * above);
    flat.strengths.push_back(strength);
    flat.sites.push_back(site);
    flat.patches.push_back(&patch);
  }
  merge(original_, flat, merged_, positions);
  return positions;
}

}  // namespace pcl::lodd::detail
