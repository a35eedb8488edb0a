#include "segment/nodes.h"

#include "core/parallel.h"
#include "core/statistics.h"

namespace pcl::lodd::detail::faces {
namespace {

// A cluster takes the points within this share of its seed's k-NN radius: about three of a sheet,
// or five of a scan line. Chosen.
constexpr float kClusterRadius = 0.6F;
// Each level has about 2.5 times fewer nodes. Chosen to span the terraces of a Kinect's far wall.
constexpr int kLevels = 7;
// A level serves where this share of the surroundings is a sheet, and where no finer level has
// served this share of them. The second keeps a small feature from being taken for noise. Both are
// fitted on the labelled CAD models.
constexpr float kSheetShare = 0.5F;
constexpr float kOpenShare = 0.7F;
// It also serves where this share of the surroundings does, as on a crease. Chosen.
constexpr float kBesideShare = 0.1F;

/// The centroids of groups of points, as a tree. `groups` then holds the ids in that tree.
std::unique_ptr<PointTree> centroids(const PointTree& points, Buffer<PointId>& groups,
                                     std::size_t count) {
  std::vector<Eigen::Vector3f> means(count, Eigen::Vector3f::Zero());
  std::vector<PointId> sizes(count);
  for (PointId id = 0; id < points.size(); ++id) {
    Eigen::Vector3f& mean = means[groups[id]];
    mean += (points.position(id) - mean) / static_cast<float>(++sizes[groups[id]]);
  }
  auto tree = std::make_unique<PointTree>(Points::ofLocal(asRows(means)));
  std::vector<PointId>& ids = sizes;
  for (PointId id = 0; id < tree->size(); ++id) {
    tree->forEachRow(id, [&](std::uint32_t row) { ids[row] = id; });
  }
  for (PointId& group : groups) group = ids[group];
  return tree;
}

/// Poisson-disc clusters, seeded from the densest place first, which no pose changes. Returns how
/// many there are.
std::size_t cluster(const Surfels& surfels, Buffer<PointId>& clusters) {
  clusters.assign(surfels.size(), kNoPointId);
  std::vector<float> nearest(surfels.size(), INFINITY);
  PointId count = 0;
  for (const PointId seed : orderedBy(surfels.radius, sequence<PointId>(surfels.size()))) {
    if (clusters[seed] != kNoPointId) continue;
    clusters[seed] = count;
    nearest[seed] = 0;
    const float limit = square(kClusterRadius * surfels.radius[seed]);
    for (const PointId other : surfels.links[seed]) {
      const float squared =
          (surfels.tree.position(other) - surfels.tree.position(seed)).squaredNorm();
      if (squared < std::min(limit, nearest[other]))
        clusters[other] = count, nearest[other] = squared;
    }
    ++count;
  }
  return count;
}

/// Above kBesideShare where a level serves. `open` is the share of a node that no finer one did.
Buffer<float> served(const Surfels& level, const Buffer<float>& open) {
  Buffer<float> sheet(level.size());
  for (PointId id = 0; id < level.size(); ++id)
    sheet[id] = level.roughness[id] < Surfels::kSheet ? 1 : 0;
  sheet = level.smoothed(level.smoothed(sheet));
  const Buffer<float> around = level.smoothed(open);
  for (PointId id = 0; id < level.size(); ++id) {
    sheet[id] = sheet[id] > kSheetShare && around[id] > kOpenShare ? 1 : 0;
  }
  return level.smoothed(level.smoothed(sheet));
}

/// Gives the same number to the points that share a node of the finest level that serves them.
/// Returns how many numbers there are.
PointId groupByLevel(const Surfels& finest, Buffer<PointId>& group) {
  const PointTree& points = finest.tree;
  // The points that no level has served, each with its node in the current level.
  std::vector<std::pair<PointId, PointId>> left(points.size());
  for (PointId id = 0; id < points.size(); ++id) left[id] = {id, id};
  std::unique_ptr<PointTree> coarse_tree;
  std::unique_ptr<Surfels> coarse;
  // How many points each node stands for, and the share of them that are left.
  Buffer<float> sizes(points.size(), 1.0F), open = sizes;
  PointId groups = 0;
  for (int depth = 0;; ++depth) {
    const Surfels& level = coarse ? *coarse : finest;
    const Buffer<float> serves = served(level, open);
    Buffer<PointId> ids(level.size(), kNoPointId);
    eraseIf(left, [&](const auto& entry) {
      const auto [point, node] = entry;
      if (serves[node] <= kBesideShare) return false;
      if (ids[node] == kNoPointId) ids[node] = groups++;
      group[point] = ids[node];
      open[node] = 0;
      return true;
    });
    if (depth == kLevels || left.size() <= square(Surfels::kLinks)) break;
    // A coarser level only averages the shares, so it would serve no place either.
    const Buffer<float> around = level.smoothed(open);
    if (*std::max_element(around.begin(), around.end()) <= kOpenShare) break;
    const std::size_t count = cluster(level, ids);
    auto tree = centroids(level.tree, ids, count);
    if (tree->size() <= Surfels::kLinks) break;
    Buffer<float> next_sizes(tree->size(), 0.0F), next_open(tree->size(), 0.0F);
    for (PointId node = 0; node < level.size(); ++node) next_sizes[ids[node]] += sizes[node];
    for (auto& [point, node] : left) node = ids[node], next_open[node] += 1 / next_sizes[node];
    sizes.swap(next_sizes), open.swap(next_open);
    coarse.reset();
    coarse = std::make_unique<Surfels>(*tree, finest.sight);
    coarse_tree = std::move(tree);
  }
  for (PointId& own : group) own = own == kNoPointId ? groups++ : own;
  return groups;
}

}  // namespace

Nodes::Nodes(const PointTree& points, const Sight& sight)
    : surfels_(std::make_unique<Surfels>(points, sight)), node_of_(points.size(), kNoPointId) {
  const PointId groups = groupByLevel(*surfels_, node_of_);
  const bool merged = groups < points.size();
  if (merged) {
    surfels_.reset();
    tree_ = centroids(points, node_of_, groups);
  }
  if (tree_ && tree_->size() > Surfels::kLinks) {
    surfels_ = std::make_unique<Surfels>(*tree_, sight);
    counts_.resize(tree_->size());
    for (const PointId node : node_of_) ++counts_[node];
  } else {
    tree_.reset();
    node_of_ = Buffer<PointId>();
    if (merged) surfels_ = std::make_unique<Surfels>(points, sight);
  }
  surfels_->estimateNoise();
}

}  // namespace pcl::lodd::detail::faces
