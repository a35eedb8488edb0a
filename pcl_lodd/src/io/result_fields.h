#pragma once

#include <pcl/lodd/result.h>

#include <optional>

#include "io/colour.h"

namespace pcl::lodd::detail {

/// Sets lodd_score, lodd_class and lodd_loop.
void putResult(Cloud& cloud, const Result& result);

/// The scores, classes and loop ids that a cloud carries, if it has all three and they are sound.
std::optional<Result> storedResult(const Cloud& cloud);

/// Okabe and Ito's vermilion and blue for holes and rims, which stay apart for colour-blind eyes.
Rgb classColour(PointClass value);

}  // namespace pcl::lodd::detail
