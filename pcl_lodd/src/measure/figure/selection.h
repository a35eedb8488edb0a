// Which figures are worth a fit, and which of the fits the points support.
#pragma once

#include <optional>

#include "measure/figure/fit.h"
#include "measure/figure/guess.h"

namespace pcl::lodd::detail {

/// The guesses that may win, best first. Lengths are in steps. `slack` admits that much more error.
std::vector<Figure> contenders(std::vector<Guess> guesses, double slack = 0);

/// The simplest fit that the edge follows all the way round; nothing if there is none, or if the
/// points leave it open. `pitch` is the distance between a sensor's rays, and 0 with no sensor.
std::optional<Fit> simplest(const std::vector<Fit>& fits, const Polygon& loop, double pitch);

}  // namespace pcl::lodd::detail
