// The texts that the viewer and the page share with the command's summary.
#pragma once

#include <pcl/lodd/options.h>

#include "picture/frame.h"

namespace pcl::lodd::picture {

/// The unit of lengths, such as "m", and those of areas and volumes. They are empty if it is not
/// known.
struct Unit {
  std::string length;
  std::string area;
  std::string volume;

  /// What follows the length of a scale bar, which always says something.
  std::string label() const { return length.empty() ? "(scan's unit)" : length; }
};

Unit unitOf(const detail::Crs& crs);
Unit unitOf(const io::Cloud& cloud);

/// What follows a number: a space and the unit, or nothing.
inline std::string suffix(const std::string& unit) { return unit.empty() ? "" : " " + unit; }

/// A loop's sizes, to the digits that its uncertainty allows. A depth step has none.
std::string sizeText(const Loop& loop);

/// As in "Hole 3" or "Rim 0".
std::string loopName(const Loop& loop);

/// As in "Hole 3: circle, diameter 0.240 ± 0.001 m, opening; perimeter 0.754 m, area 0.0452 m²".
std::string describeLoop(const Loop& loop, const Unit& unit);

/// A sentence on the holes that the options leave out of a result; empty if they keep all.
std::string describeFilter(const Options& options, const Unit& unit);

/// A file's name or text, which need not be UTF-8, as UTF-8.
std::string displayText(const std::string& text);

}  // namespace pcl::lodd::picture
