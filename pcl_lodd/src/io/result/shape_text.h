#pragma once

#include <pcl/lodd/result.h>

namespace pcl::lodd::detail {

/// A length or a coordinate of a loop, with no more digits than its shape's uncertainty allows.
/// A position in degrees needs extra decimals, since the uncertainty is in metres.
std::string measureText(double value, const Loop& loop, int extra_decimals = 0);

/// A size of a loop, to the same digits, or to its own first digit where those would make it zero.
std::string lengthText(double value, const Loop& loop);

/// A loop's sizes, as in "0.2401" for a circle or an open loop, or "0.440 × 0.301" for any other.
/// This and the next two are empty for a depth step, which has no size.
std::string sizeText(const Loop& loop);

/// Those of a closed loop's shape, with no more digits than its uncertainty allows. An open loop
/// has a length and no area.
std::string areaText(const Loop& loop);
std::string perimeterText(const Loop& loop);

/// As in "circle, diameter 0.2401 ± 0.0008, opening". An unknown cause is left out. A `unit`, such
/// as " m", follows the sizes.
std::string shapeText(const Loop& loop, const std::string& unit = {});

}  // namespace pcl::lodd::detail
