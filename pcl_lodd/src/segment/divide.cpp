#include "segment/divide.h"

#include "core/disjoint_sets.h"

namespace pcl::lodd::detail::faces {

void divide(Regions& regions, const PointTree& points, const Nodes& nodes) {
  for (const bool narrow : {false, true}) {
    if (narrow) exposeNarrowFaces(regions);
    growRegions(regions, narrow);
    assignNodes(regions);
    mergeRegions(regions);
  }
  widenRegions(regions, points, nodes);
  mergeRegions(regions);
}

std::vector<int> smoothPieces(const PointTree& points, const Eye& eye) {
  Nodes nodes(points, Sight(points, eye));
  Regions regions(nodes.surfels());
  divide(regions, points, nodes);
  DisjointSets smooth(regions.list.size());
  for (const Border& border : smoothBorders(regions)) smooth.join(border.first, border.second);
  std::vector<int> pieces(points.size());
  for (PointId point = 0; point < points.size(); ++point) {
    const int label = regions.labels[nodes.of(point)];
    pieces[point] = label == kNone ? kNone : static_cast<int>(smooth.find(label));
  }
  return pieces;
}

}  // namespace pcl::lodd::detail::faces
