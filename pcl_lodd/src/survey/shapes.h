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

/// Fits the shapes of some closed loops. It calls `points_of` for the tiles that they need, and
/// holds one at a time.
std::vector<FittedLoop> fitShapes(const std::vector<const Outline*>& outlines, const Sight& sight,
                                  const std::vector<TileSummary>& tiles,
                                  const std::function<Matrix<double>(std::size_t)>& points_of);

}  // namespace pcl::lodd::detail
