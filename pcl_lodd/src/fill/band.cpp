#include "fill/band.h"

#include <unordered_set>

#include "core/statistics.h"
#include "mesh/surface.h"

namespace pcl::lodd::detail {

Band::Band(const SiteTree& tree, const std::vector<Site>& edge) {
  std::vector<Neighbour> near;
  std::vector<double> reaches;
  std::vector<Eigen::Vector3f> positions;
  std::unordered_set<Site> seen;
  for (const Site site : edge) {
    positions.push_back(tree.position(site));
    tree.nearest(positions.back(), kScreenK + 1, near);
    reaches.push_back(std::sqrt(near.back().squared_distance));
    if (seen.insert(site).second) sites.push_back(site);
  }
  // At an edge, the neighbours fill about three fifths of a disc.
  const double to_spacing = std::sqrt(0.6 * kPi / kScreenK);
  spacing = quantile(reaches, 0.5) * to_spacing;
  // Wide enough for most of the edge, where its density varies.
  const double width = kWidth * quantile(reaches, 0.8) * to_spacing;
  depths.assign(sites.size(), 0);
  const Points edge_points{MatrixRef<float>(asRows(positions))};
  const SiteTree edge_tree(edge_points);

  for (std::size_t next = 0; next < sites.size(); ++next) {
    tree.nearest(tree.position(sites[next]), kScreenK + 1, near);
    for (const Neighbour& neighbour : near) {
      if (!seen.insert(neighbour.site).second) continue;
      const Eigen::Vector3f place =
          edge_points.toLocal(tree.position(neighbour.site).cast<double>());
      const double depth =
          std::sqrt(edge_tree.closest(place).squared_distance) / edge_points.scale();
      if (depth > width) continue;
      sites.push_back(neighbour.site);
      depths.push_back(depth);
    }
  }
}

}  // namespace pcl::lodd::detail
