#pragma once

#include "measure/nearby/band.h"
#include "survey/tiles.h"

namespace pcl::lodd::detail {

/// What the fit gives one of a survey's loops.
struct FittedLoop {
  int id;
  double diameter;
  Shape shape;
};

/// Fits the shapes of some closed loops. It fetches the chunks that they need, tile by tile.
std::vector<FittedLoop> fitShapes(const std::vector<const Contour*>& contours,
                                  const Viewpoint& viewpoint, const Tiles& tiles);

}  // namespace pcl::lodd::detail
