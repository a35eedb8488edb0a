#include "view/edges.h"

#include "core/statistics.h"

namespace pcl::lodd::detail {

Sampling typicalOf(const std::vector<Sampling>& places) {
  std::vector<double> spacings, gaps;
  for (const Sampling& place : places) {
    if (!(place.spacing > 0)) continue;
    spacings.push_back(place.spacing);
    gaps.push_back(place.gap);
  }
  if (spacings.empty()) return {};
  return {quantile(spacings, 0.5), quantile(gaps, 0.75)};
}

}  // namespace pcl::lodd::detail
