#pragma once

#include <pcl/lodd/result.h>

#include "io/cloud/colour.h"

namespace pcl::lodd::detail {

/// Okabe and Ito's vermilion and blue for holes and rims, which stay apart for colour-blind eyes.
inline Rgb classColour(PointClass value) {
  switch (value) {
    case PointClass::hole:
      return {213, 94, 0};
    case PointClass::rim:
      return {0, 114, 178};
    case PointClass::boundary:
      return {150, 130, 0};
    case PointClass::stray:
      return {204, 121, 167};
    default:
      return {200, 200, 200};
  }
}

inline Rgb loopColour(LoopKind kind) {
  return classColour(kind == LoopKind::hole ? PointClass::hole : PointClass::rim);
}

}  // namespace pcl::lodd::detail
