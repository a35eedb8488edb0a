#pragma once

#include <pcl/lodd/color.h>

#include "io/cloud/cloud.h"

namespace pcl::lodd::detail {

/// Each point's colour, from PCL's packed field or from three channels. Empty if there is none.
std::vector<Rgb> coloursOf(const Cloud& cloud);

/// Sets red, green and blue. Colour fields that the cloud has are kept, as `original_<name>`.
void setColours(Cloud& cloud, const std::vector<Rgb>& colours);

/// Gives the cloud the packed field that PCL reads from a PCD file. It replaces the channels if
/// they are bytes, and otherwise stands beside them.
void packColour(Cloud& cloud);
/// Turns the packed field into byte channels.
void unpackColour(Cloud& cloud);
/// Gives the cloud the run of byte channels that PLY readers expect. Wider channels are kept, as
/// `full_<name>`.
void narrowColour(Cloud& cloud);
/// Undoes what packColour or narrowColour did to channels that are wider than bytes.
void restoreWideColour(Cloud& cloud);

}  // namespace pcl::lodd::detail
