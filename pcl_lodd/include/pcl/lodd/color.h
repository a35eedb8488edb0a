#pragma once

#include <pcl/lodd/result.h>

#include <array>

namespace pcl::lodd {

/** \brief Red, green and blue. */
using Rgb = std::array<std::uint8_t, 3>;

/** \brief The colour in which every output shows a class. Holes and rims have Okabe and Ito's
 * vermilion and blue, which stay apart for colour-blind eyes.
 * \param value a point's class, or a loop's kind
 * \return its colour
 */
inline Rgb colorOf(PointClass value) {
  switch (value) {
    case PointClass::hole:
      return {213, 94, 0};
    case PointClass::rim:
      return {0, 114, 178};
    case PointClass::boundary:
      return {150, 130, 0};
    case PointClass::stray:
      return {204, 121, 167};
    case PointClass::unchecked:
      return {120, 94, 240};
    default:
      return {200, 200, 200};
  }
}

/** \overload */
inline Rgb colorOf(LoopKind value) {
  return colorOf(value == LoopKind::hole ? PointClass::hole : PointClass::rim);
}

}  // namespace pcl::lodd
