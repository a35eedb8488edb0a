// The estimators of an edge, one for each kind of sampling.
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

/// Fits primitives to an edge among unordered points by maximum likelihood, one from each start
/// that converges. The first start should be the best. The points are modelled as a Poisson process
/// whose density is a step at the edge, convolved with a Gaussian. Its sigma, the blur, is fitted
/// too. If that is too wide for the band, there is no fit, and `too_blurred` is set.
std::vector<PrimitiveFit> fitBlurredEdge(const Projection& projection,
                                         std::vector<Primitive> starts, bool& too_blurred);

/// The diameter of the largest circle inside a blurred edge of any form. Nothing if the points do
/// not place that edge. It sets `too_blurred` as fitBlurredEdge does.
std::optional<double> freeDiameter(const Projection& projection, bool& too_blurred);

}  // namespace pcl::lodd::detail
