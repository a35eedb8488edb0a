#pragma once

#include "measure/figure/fit.h"
#include "measure/nearby/facet.h"

namespace pcl::lodd::detail {

/// Fits figures to an edge among points that have no order, one from each start that leads to a
/// fit. The first start should be the best.
///
/// The points are taken to fall at random, at a density that drops to nothing across the edge as a
/// normal distribution's tail does. The width of that drop, the blur, is fitted too. If it is
/// too wide for the facet's reach, there is no fit, and `too_blurred` is set.
std::vector<Fit> fitBlurredEdge(const Facet& facet, std::vector<Figure> starts, bool& too_blurred);

}  // namespace pcl::lodd::detail
