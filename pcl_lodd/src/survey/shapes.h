#pragma once

#include "measure/nearby/band.h"
#include "survey/tile.h"

namespace pcl::lodd::detail {

/// What the fit gives one of a survey's loops.
struct FittedLoop {
  int id;
  double diameter;
  Shape shape;
};

/// Gives the points of a tile that lie in a region.
using PointsIn = std::function<std::vector<Vertex>(std::size_t tile, const CellSet&)>;

/// Fits the shapes of some closed loops. It asks for the tiles that they need, one at a time.
std::vector<FittedLoop> fitShapes(const std::vector<const Contour*>& contours,
                                  const Viewpoint& viewpoint, const std::vector<TileSummary>& tiles,
                                  const PointsIn& points_in);

}  // namespace pcl::lodd::detail
