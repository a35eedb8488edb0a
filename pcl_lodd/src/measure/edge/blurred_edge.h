#pragma once

#include "measure/nearby/projection.h"
#include "measure/primitive/fit.h"

namespace pcl::lodd::detail {

/// Fits primitives to an edge among unordered points by maximum likelihood, one from each start
/// that converges. The first start should be the best. The points are modelled as a Poisson process
/// whose density is a step at the edge, convolved with a Gaussian. Its sigma, the blur, is fitted
/// too. If that is too wide for the band, there is no fit, and `too_blurred` is set.
std::vector<PrimitiveFit> fitBlurredEdge(const Projection& projection,
                                         std::vector<Primitive> starts, bool& too_blurred);

}  // namespace pcl::lodd::detail
