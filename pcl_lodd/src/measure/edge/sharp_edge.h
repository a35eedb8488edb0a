#pragma once

#include "measure/edge/crossings.h"
#include "measure/figure/fit.h"

namespace pcl::lodd::detail {

/// The usual distance between neighbours in a row.
double pitchOf(const std::vector<Crossing>& crossings);

/// Fits figures to the crossings of an edge by weighted least squares, one from each start.
std::vector<Fit> fitSharpEdge(const std::vector<Crossing>& crossings,
                              const std::vector<Figure>& starts);

/// The same for the end of a tube, whose wall lies on the edge but for noise.
std::vector<Fit> fitWall(const Polygon& wall, const std::vector<Figure>& starts);

}  // namespace pcl::lodd::detail
