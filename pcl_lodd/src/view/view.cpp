#include "view/view.h"

namespace pcl::lodd::detail {

bool View::isFilled() const {
  constexpr std::size_t kStride = 7;  // Seldom divides a width, so the sample meets every column.
  constexpr double kFewestInside = 0.75;
  const auto has = [&](std::size_t pixel) { return ranges[pixel] > 0; };
  double seen = 0;
  double inside = 0;
  for (std::size_t pixel = width; pixel + width < ranges.size(); pixel += kStride) {
    if (!has(pixel)) continue;
    ++seen;
    if (has(pixel - 1) && has(pixel + 1) && has(pixel - width) && has(pixel + width)) ++inside;
  }
  return seen >= kFewestSamples && inside >= kFewestInside * seen;
}

}  // namespace pcl::lodd::detail
