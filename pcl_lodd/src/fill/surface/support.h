#pragma once

#include "fill/surface/surfel.h"

namespace pcl::lodd::detail::patching {

/// The points along a loop, in order.
using EdgePoints = std::vector<PointId>;

/// The surface around a hole that a patch is fitted to, as overlapping surfels with consistent
/// normals. They are grown from the edges through the k-NN graph, so none belongs to another sheet.
class Support {
 public:
  /// `edges` are the hole's and then its islands'. A wider hole gets a wider support. A surfel has
  /// `coarseness` times the points that the noise calls for.
  Support(const Scene& scene, const std::vector<EdgePoints>& edges, double diameter,
          std::size_t coarseness);

  /// The side of the square that a point would have to itself there.
  double spacingAt(const Eigen::Vector3d& place) const;

  /// Nearest to the edge first.
  std::vector<Surfel> surfels;
  /// The positions of all the points in them.
  std::vector<Eigen::Vector3f> points;
  /// For each point of each edge, the surfel that covers it.
  std::vector<std::vector<std::uint32_t>> along;
  /// How many points make a surfel.
  std::size_t neighbours;
  /// The medians over the support.
  double radius = 0, noise = 0, spacing = 0;

 private:
  void grow(const Scene& scene, const std::vector<EdgePoints>& edges, double width);
  void link(std::uint32_t a, std::uint32_t b);
  void linkEdges();
  void orient();
  void measureSpacing(const Scene& scene);

  /// A place, and the area that a point has to itself there.
  std::vector<std::pair<Eigen::Vector3d, double>> areas_;
};

}  // namespace pcl::lodd::detail::patching
