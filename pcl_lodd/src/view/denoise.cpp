#include "view/denoise.h"

#include "core/parallel.h"
#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

// The median roughness that is left. Fitted on noisy planes, where it adds about 2% to the area.
constexpr float kCleanRoughness = 0.06F;
// Noise that more passes would not remove is resampled. Chosen to bound the cost.
constexpr int kMostPasses = 4;
// The median of this many nodes is known to 4%.
constexpr std::size_t kRoughnessSample = 1000;

/// The neighbours' means, weighted by the inverse squared distance, so that a close pair of nodes
/// counts for the steep triangles that it makes.
struct Umbrella {
  /// Above the node's tangent plane.
  float height = 0;
  /// 0 unless triangles lie all round the node.
  float squared_distance = 0;
};

Umbrella umbrellaOf(const std::vector<NodeCell>& cells, Node node) {
  const NodeCell& cell = cells[node];
  if (cell.size == 0 || cell.proposed + 1 != 1U << cell.size) return {};
  float heights = 0, weights = 0;
  for (std::size_t side = 0; side < cell.size; ++side) {
    const Eigen::Vector3f offset = cells[cell.neighbours[side]].place - cell.place;
    const float weight = 1 / offset.squaredNorm();
    heights += weight * offset.dot(cell.normal);
    weights += weight;
  }
  return {heights / weights, static_cast<float>(cell.size) / weights};
}

/// The node's umbrella, less the height that the curvature at its neighbours explains.
template <typename UmbrellaOf>
Umbrella unexplained(const std::vector<NodeCell>& cells, Node node, const UmbrellaOf& umbrella_of) {
  Umbrella own = umbrella_of(node);
  Umbrella sum;
  const NodeCell& cell = cells[node];
  for (std::size_t side = 0; own.squared_distance > 0 && side < cell.size; ++side) {
    const Node neighbour = cell.neighbours[side];
    const Umbrella theirs = umbrella_of(neighbour);
    sum.height += theirs.height * cells[neighbour].normal.dot(cell.normal);
    sum.squared_distance += theirs.squared_distance;
  }
  if (sum.squared_distance > 0)
    own.height -= sum.height * (own.squared_distance / sum.squared_distance);
  return own;
}

float roughnessOf(const Umbrella& umbrella) {
  return umbrella.height == 0 ? 0
                              : std::abs(umbrella.height) / std::sqrt(umbrella.squared_distance);
}

}  // namespace

void denoise(std::vector<NodeCell>& cells) {
  for (int pass = 0; pass < kMostPasses; ++pass) {
    const float median = sampledQuantile(cells.size(), kRoughnessSample, 0.5, [&](Node node) {
      return roughnessOf(unexplained(cells, node, [&](Node of) { return umbrellaOf(cells, of); }));
    });
    if (!(median > kCleanRoughness)) break;
    std::vector<Umbrella> umbrellas(cells.size());
    parallelEach(cells.size(), kLightGrain,
                 [&](Node node) { umbrellas[node] = umbrellaOf(cells, node); });
    parallelEach(cells.size(), kLightGrain, [&](Node node) {
      const Umbrella rest = unexplained(cells, node, [&](Node of) { return umbrellas[of]; });
      // A close pair meets halfway. A node in a clean part of the cloud stays.
      if (roughnessOf(rest) > kCleanRoughness / 4)
        cells[node].place += rest.height / 2 * cells[node].normal;
    });
  }
}

}  // namespace pcl::lodd::detail
