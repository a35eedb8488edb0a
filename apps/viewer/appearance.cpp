#include "viewer/appearance.h"

#include "core/statistics.h"
#include "geometry/plane.h"
#include "mesh/surface.h"
#include "search/all_neighbours.h"

namespace pcl::lodd::app {
namespace {

constexpr std::size_t kSampleSize = 20000;
// The ball's radius over the diagonal of the box that holds all but the outer hundredths.
constexpr double kRadiusInDiagonals = 0.55;
constexpr double kFarthest = 1e6;
// A disc's width in its neighbours' standard deviations, which closes nearly every chance gap.
constexpr float kWidthInSpreads = 1.65F;
constexpr float kLoneWidth = 0.01F;

}  // namespace

Appearance::Appearance(const Matrix<double>& points) {
  const detail::Points cloud{MatrixRef<double>(points)};
  const detail::SiteTree tree(cloud);
  if (tree.size() == 0) return;
  Eigen::Vector3d low, high;
  for (int axis = 0; axis < 3; ++axis) {
    const auto along = [&](detail::Site site) { return cloud.world(tree.row(site))[axis]; };
    low[axis] = detail::sampledQuantile(tree.size(), kSampleSize, 0.01, along);
    high[axis] = detail::sampledQuantile(tree.size(), kSampleSize, 0.99, along);
  }
  centre = (low + high) / 2;
  if (high != low) radius = kRadiusInDiagonals * (high - low).norm();
  for (detail::Site site = 0; site < tree.size(); ++site) {
    rows.push_back(static_cast<int>(tree.row(site)));
    positions.emplace_back(
        toScene(cloud.world(rows.back())).cwiseMin(kFarthest).cwiseMax(-kFarthest).cast<float>());
  }
  normals.assign(tree.size(), Eigen::Vector3f::UnitZ());
  widths.assign(tree.size(), kLoneWidth);
  forEachLeaf(tree, detail::kScreenK, [&](const detail::LeafNeighbours& leaf) {
    for (std::size_t i = 0; i < leaf.count; ++i) {
      const detail::Site site = leaf.first + static_cast<detail::Site>(i);
      detail::Moments moments;
      for (std::size_t j = 0; j < leaf.k; ++j) {
        moments.add(positions[leaf.of(i)[j]] - positions[site]);
      }
      const detail::Plane plane = moments.plane();
      normals[site] = plane.normal();
      // The neighbours' own spread, unlike their reach, does not grow at an edge or for a stray.
      widths[site] = kWidthInSpreads * std::hypot(plane.length, plane.width);
    }
  });
}

}  // namespace pcl::lodd::app
