// The texts that the viewer and the page share with the command's summary.
#pragma once

#include "picture/frame.h"

namespace pcl::lodd::picture {

/// What follows a length, such as "m".
std::string unitLabel(const detail::Crs& crs);
std::string unitLabel(const io::Cloud& cloud);

/// A loop's sizes, to the digits that its uncertainty allows; for an open loop, its diameter.
std::string sizeText(const Loop& loop);

/// As in "circle, diameter 0.2401 ± 0.0008, opening".
std::string shapeText(const Loop& loop);

/// A file's name or text, which need not be UTF-8, as UTF-8.
std::string displayText(const std::string& text);

}  // namespace pcl::lodd::picture
