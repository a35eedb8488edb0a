// Which primitives are worth a fit, and which of the fits the points support.
#pragma once

#include <optional>

#include "measure/primitive/fit.h"
#include "measure/primitive/initial_guess.h"

namespace pcl::lodd::detail {

/// The guesses that may win, best first. Lengths are in steps. `slack` admits that much more error.
std::vector<Primitive> plausiblePrimitives(std::vector<Guess> guesses, double slack = 0);

/// The simplest fit that passes the goodness-of-fit tests; nothing if there is none, or if the
/// choice is ambiguous. `pitch` is the distance between a sensor's rays, and 0 with no sensor. The
/// fits saw the points within `band_radius` of the loop.
std::optional<PrimitiveFit> selectModel(const std::vector<PrimitiveFit>& fits, const Polygon& loop,
                                        double band_radius, double pitch);

}  // namespace pcl::lodd::detail
