#pragma once

#include <pcl/lodd/result.h>

namespace pcl::lodd::detail {

/// A length or a coordinate of a loop, with no more digits than its shape's uncertainty allows.
/// A position in degrees needs extra decimals, since the uncertainty is in metres.
std::string measureText(double value, const Loop& loop, int extra_decimals = 0);

/// A closed loop's sizes, as in "0.2401" for a circle or "0.440 × 0.301" for any other shape.
std::string sizeText(const Loop& loop);

/// As in "circle, diameter 0.2401 ± 0.0008, opening". An unknown cause is left out.
std::string shapeText(const Loop& loop);

}  // namespace pcl::lodd::detail
