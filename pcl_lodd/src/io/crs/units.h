#pragma once

#include <cmath>

#include "core/statistics.h"

namespace pcl::lodd::detail {

// In metres and radians, by definition.
constexpr double kFoot = 0.3048;
constexpr double kSurveyFoot = 1200.0 / 3937;
constexpr double kDegree = kPi / 180;

/// Files round their units to eight digits or more, and the two feet differ in the sixth.
inline bool sameUnit(double a, double b) { return std::abs(a - b) <= 1e-7 * b; }

}  // namespace pcl::lodd::detail
