#pragma once

#include <optional>

#include "measure/nearby/projection.h"

namespace pcl::lodd::detail {

/// The diameter of the largest circle inside a blurred edge of any form. Nothing if the points do
/// not place that edge. It sets `too_blurred` as fitBlurredEdge does.
std::optional<double> freeDiameter(const Projection& projection, bool& too_blurred);

}  // namespace pcl::lodd::detail
