#include "resample/strays.h"

#include "core/parallel.h"
#include "core/statistics.h"
#include "geometry/plane.h"

namespace pcl::lodd::detail {
namespace {

// A point's k-NN radius over its neighbours'. A right-angled corner of a surface has 1.6.
constexpr float kLonely = 3;

/// Whether the point stands well clear of its neighbours' plane.
bool standsOff(const LocalGeometry& geometry, PointId id) {
  constexpr float kClearThicknesses = 8;
  thread_local std::vector<Neighbour> near;
  const Eigen::Vector3f origin = geometry.tree.position(id);
  // The k-NN radius is known, and a ball is found faster than the nearest points are.
  geometry.tree.within(origin, square(1.001F * geometry.knn_radius[id]), near);
  std::sort(near.begin(), near.end());
  near.resize(std::min(near.size(), kScreenK + 1));
  Moments moments;
  // The nearest few may be strays too.
  for (std::size_t i = kScreenK / 4; i < near.size(); ++i) {
    moments.add((geometry.tree.position(near[i].id) - origin) / geometry.knn_radius[id]);
  }
  const Plane plane = moments.plane();
  return std::abs(plane.height(Eigen::Vector3f::Zero())) > kClearThicknesses * plane.thickness;
}

/// Whether most of the points around are far closer to each other than this one is to any.
bool isLonely(const LocalGeometry& geometry, PointId id) {
  // Enough to see past other dust to the surface.
  constexpr std::size_t kAround = 6 * kScreenK;
  thread_local std::vector<Neighbour> near;
  geometry.tree.nearest(geometry.tree.position(id), kAround, near);
  const std::size_t denser = std::count_if(near.begin(), near.end(), [&](const Neighbour& n) {
    return kLonely * geometry.knn_radius[n.id] < geometry.knn_radius[id];
  });
  return 2 * denser > near.size();
}

}  // namespace

std::vector<std::uint32_t> findStrays(const LocalGeometry& geometry, const Resampled& resampled) {
  const PointTree& tree = geometry.tree;
  if (tree.size() <= kScreenK) return {};
  return parallelCollect<std::vector<std::uint32_t>>(
      tree.leafCount(), kHeavyGrain / 16,
      [&](std::size_t index, std::vector<std::uint32_t>& strays) {
        const PointTree::Leaf& leaf = tree.leaf(index);
        // Only a point with a far denser leaf nearby can be lonely.
        float finest = 0;
        const auto finest_nearby = [&] {
          if (finest > 0) return finest;
          finest = std::numeric_limits<float>::max();
          const float longest = *std::max_element(&geometry.knn_radius[leaf.begin],
                                                  &geometry.knn_radius[leaf.end - 1] + 1);
          tree.visitLeaves(leaf.box, square(2 * longest), [&](const PointTree::Leaf& other) {
            finest = std::min(finest, geometry.knn_radius[other.begin]);
            return kLonely * kLonely * finest > longest;
          });
          return finest;
        };
        for (PointId id = leaf.begin; id < leaf.end; ++id) {
          // Two strays and a few points below them may lie in one plane, but never all around.
          const bool on_sheet = geometry.spread[id] == Spread::sheet && geometry.enclosed(id);
          if (on_sheet || resampled.planeOf(id) != nullptr) continue;
          if ((geometry.spread[id] == Spread::raised && standsOff(geometry, id)) ||
              (kLonely * finest_nearby() < geometry.knn_radius[id] && isLonely(geometry, id))) {
            strays.push_back(tree.row(id));
          }
        }
      });
}

}  // namespace pcl::lodd::detail
