#include "io/result/map.h"

namespace pcl::lodd::detail {

void requireMap(const Crs& crs) {
  if (crs.kind != Crs::Kind::geocentric) return;
  throw std::invalid_argument("the coordinates are geocentric, and a map needs them projected");
}

bool showFromAbove(View view, const std::vector<Loop>& loops) {
  // A slope of 30 degrees shows this share of its area.
  constexpr double kLeastShown = 0.866;
  double area = 0, shown = 0;
  for (const Loop& loop : loops) {
    area += loop.area;
    shown += loop.area * std::abs(loop.normal.z());
  }
  return view == View::top || shown >= kLeastShown * area;
}

bool wantsCoverage(const MapRequest& request, const Crs& crs, bool is_lidar, View view,
                   const std::vector<Loop>& loops) {
  if (request.layers || request.pulse_spacing > 0) return true;
  if (loops.empty() || crs.kind == Crs::Kind::geocentric) return false;
  return view == View::top ||
         ((is_lidar || crs.kind != Crs::Kind::unknown) && showFromAbove(view, loops));
}

Coverage inInputFrame(Coverage coverage, const WorkFrame& frame) {
  for (std::vector<Region>* regions : {&coverage.land, &coverage.holes}) {
    for (Region& region : *regions) {
      for (Polygon& ring : region.rings) {
        for (Eigen::Vector2d& vertex : ring) {
          vertex = frame.toInput({vertex.x(), vertex.y(), 0}).head<2>();
        }
      }
    }
  }
  return coverage;
}

}  // namespace pcl::lodd::detail
