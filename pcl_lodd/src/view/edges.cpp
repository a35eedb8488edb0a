#include "view/edges.h"

#include "core/statistics.h"

namespace pcl::lodd::detail {

double smallestHole(double gap, double sensitivity) {
  // Fitted, by cutting holes of this width all over real scans.
  constexpr double kMargin = 1.25;
  return kMargin * 2 * gap * std::sqrt(kGapsInHole / sensitivity);
}

Sampling typicalOf(const std::vector<Sampling>& places) {
  std::vector<double> spacings, gaps;
  for (const Sampling& place : places) {
    if (!(place.spacing > 0)) continue;
    spacings.push_back(place.spacing);
    gaps.push_back(place.gap);
  }
  if (spacings.empty()) return {};
  return {quantile(spacings, 0.5), quantile(gaps, 0.9)};
}

}  // namespace pcl::lodd::detail
