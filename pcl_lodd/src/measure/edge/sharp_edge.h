#pragma once

#include "measure/edge/crossings.h"
#include "measure/primitive/fit.h"

namespace pcl::lodd::detail {

/// The typical distance between neighbours in a row.
double pitchOf(const std::vector<Crossing>& crossings);

/// Fits a primitive from each start to an edge's crossings, by reweighted least squares.
std::vector<PrimitiveFit> fitSharpEdge(const std::vector<Crossing>& crossings,
                                       const std::vector<Primitive>& starts);

/// The same for the end of a tube, whose wall lies on the edge but for noise.
std::vector<PrimitiveFit> fitWall(const Polygon& wall, const std::vector<Primitive>& starts);

}  // namespace pcl::lodd::detail
