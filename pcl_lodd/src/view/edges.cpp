#include "view/edges.h"

#include "core/statistics.h"

namespace pcl::lodd::detail {

double smallestHole(double gap, double sensitivity) {
  // Fitted, by cutting holes of this width all over real scans.
  constexpr double kMargin = 1.25;
  return kMargin * 2 * gap * std::sqrt(kGapsInHole / sensitivity);
}

Sampling typicalOf(const std::vector<Sampling>& places) {
  // Places up to this much sparser than the median still have the usual spacing.
  constexpr double kUsual = 2;
  std::vector<double> spacings, gaps;
  for (const Sampling& place : places) {
    if (place.spacing > 0) spacings.push_back(place.spacing);
  }
  if (spacings.empty()) return {};
  const double spacing = quantile(spacings, 0.5);
  for (const Sampling& place : places) {
    if (place.spacing > 0 && place.spacing <= kUsual * spacing) gaps.push_back(place.gap);
  }
  return {spacing, quantile(gaps, 0.9)};
}

}  // namespace pcl::lodd::detail
