#pragma once

#include <algorithm>

namespace pcl::lodd::detail {

/// Whether two adjacent rays, `angle` apart, may end on one surface whatever their neighbours do.
inline bool closeInRange(float a, float b, float angle) {
  // Relative to the range. Chosen above a depth camera's quantisation step at its longest range.
  constexpr float kSmallestJump = 0.03F;
  // For coarse rays. Derived: the tangent of an angle of incidence of 76 degrees.
  constexpr float kSteepSlope = 4;
  return std::abs(a - b) <= std::max(kSmallestJump, kSteepSlope * angle) * std::min(a, b);
}

/// Whether two adjacent rays end on one surface. `range_at(i)` is the range of the i-th ray on the
/// line through them, or 0 for none; they are rays 0 and 1. `step_at(i)` is the angle from that ray
/// to the next.
template <typename RangeAt, typename StepAt>
bool onOneSurface(const RangeAt& range_at, const StepAt& step_at) {
  // Derived: the tangent of 88.6 degrees, which level ground has at 40 times the sensor's height.
  // Flying pixels are steeper.
  constexpr float kGrazingSlope = 40;
  // Chosen: on a surface at grazing incidence, each step is within this factor of the last.
  constexpr float kLikeStep = 3;
  const float here = range_at(0), next = range_at(1), angle = step_at(0);
  if (here == 0 || next == 0) return false;
  if (closeInRange(here, next, angle)) return true;
  if (std::abs(next - here) > kGrazingSlope * angle * std::min(here, next)) return false;
  // On a plane, the inverse range changes evenly from ray to ray.
  const auto like = [&](float from, float to, int nth) {
    if (from == 0 || to == 0) return 0;
    const float ratio = (1 / to - 1 / from) / (1 / next - 1 / here) * (angle / step_at(nth));
    return ratio > 1 / kLikeStep && ratio < kLikeStep ? 1 : -1;
  };
  const float first = range_at(-1), last = range_at(2);
  const int before = like(first, here, -1), after = like(next, last, 1);
  // One like step may be a mixed pixel halfway down a jump; two in a row are a slope.
  return before + after > 0 || (before > 0 && like(range_at(-2), first, -2) > 0) ||
         (after > 0 && like(last, range_at(3), 2) > 0);
}

}  // namespace pcl::lodd::detail
