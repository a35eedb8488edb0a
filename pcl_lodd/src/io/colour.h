#pragma once

#include "io/cloud.h"

namespace pcl::lodd::detail {

using Rgb = std::array<std::uint8_t, 3>;

/// Each point's colour, from PCL's packed field or from three channels. Empty if there is none.
std::vector<Rgb> coloursOf(const Cloud& cloud);

/// Sets red, green and blue. Colour fields that the cloud has are kept, as `original_<name>`.
void setColours(Cloud& cloud, const std::vector<Rgb>& colours);

/// Turns byte channels into the packed field that PCL reads from a PCD file.
void packColour(Cloud& cloud);
/// Turns the packed field into the channels that PLY readers expect.
void unpackColour(Cloud& cloud);

}  // namespace pcl::lodd::detail
