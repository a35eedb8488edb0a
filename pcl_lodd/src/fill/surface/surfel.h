#pragma once

#include "core/statistics.h"
#include "search/point_tree.h"

namespace pcl::lodd::detail::patching {

/// Bare ground is smoother than this share of a surfel's radius, and plants are rougher. Chosen.
constexpr double kRoughestGround = 0.05;

/// The mean of value_of(item) over an even sample of about `wanted` items of a list.
template <typename List, typename ValueOf>
double sampledMean(const List& list, std::size_t wanted, const ValueOf& value_of) {
  double sum = 0, count = 0;
  for (std::size_t i = 0; i < list.size(); i += strideFor(list.size(), wanted), ++count) {
    sum += value_of(list[i]);
  }
  return sum / count;
}

/// The cloud in which holes are filled. All of this folder works in its local frame.
struct Scene {
  const Points& points;
  const PointTree& tree;
  /// For terrain, the cloud with its heights; `points` is then that cloud from above. Else null.
  const Points* terrain;

  /// A point's position. On terrain, it has the lowest height of the rows there.
  Eigen::Vector3d position(PointId id) const;
  /// Its position in the tree, which has no height on terrain.
  Eigen::Vector3d place(PointId id) const { return tree.position(id).cast<double>(); }
};

/// A surface element: a point projected onto the paraboloid of its nearest neighbours.
struct Surfel {
  Surfel(const Scene& scene, const std::vector<Neighbour>& near);

  Eigen::Vector3d position;
  Eigen::Vector3d normal;
  /// From the neighbours' centroid to the point. At an edge, it points away from the surface.
  Eigen::Vector3d outward;
  /// The k-NN radius.
  double radius;
  /// 0 where the neighbours form a line, and 1 for a disc.
  double roundness;
  /// The standard deviation of the neighbours about the surface, and that of `position`.
  double noise = 0;
  double uncertainty = 0;

  /// The distance from the hole's edge.
  double depth = 0;
  /// The adjacent surfels of the support.
  std::vector<std::uint32_t> links;
};

}  // namespace pcl::lodd::detail::patching
