#pragma once

#include "fill/surface/facet.h"

namespace pcl::lodd::detail::patching {

/// The points along a loop, in order.
using Edge = std::vector<PointId>;

/// The surface around a hole, as overlapping facets whose normals agree in sign. They are those
/// that neighbours lead to from the edges, so none belongs to another sheet.
class Band {
 public:
  /// `edges` are the hole's and then its islands'. A wider hole gets a wider band. A facet has
  /// `coarseness` times the points that the noise calls for.
  Band(const Scene& scene, const std::vector<Edge>& edges, double diameter, std::size_t coarseness);

  /// The side of the square that a point would have to itself there.
  double spacingAt(const Eigen::Vector3d& place) const;

  /// Nearest to the edge first.
  std::vector<Facet> facets;
  /// For each point of each edge, the facet that covers it.
  std::vector<std::vector<std::uint32_t>> along;
  /// How many points make a facet.
  std::size_t neighbours;
  /// The medians over the band.
  double reach = 0, noise = 0, spacing = 0;

 private:
  void spread(const Scene& scene, const std::vector<Edge>& edges, double width);
  void link(std::uint32_t a, std::uint32_t b);
  void linkEdges();
  void orient();
  void measureSpacing(const Scene& scene);

  /// A place, and the area that a point has to itself there.
  std::vector<std::pair<Eigen::Vector3d, double>> areas_;
};

}  // namespace pcl::lodd::detail::patching
