#pragma once

#include "coverage/coverage.h"
#include "io/crs/work_frame.h"

namespace pcl::lodd::detail {

/// What a surveyor asks for besides the loops.
struct MapRequest {
  /// Above 0, the holes are the USGS's data voids for this pulse spacing.
  double pulse_spacing = 0;
  /// Whether the coverage is wanted for any cloud, and not only for one that is a map.
  bool layers = false;
};

/// Throws std::invalid_argument for a system in which x and y are no map.
void requireMap(const Crs& crs);

/// Whether nearly all that the loops enclose faces up, so that a map can show it.
bool showFromAbove(View view, const std::vector<Loop>& loops);

/// Whether the report gives a detection's coverage. `is_lidar` says that the cloud came from LAS.
bool wantsCoverage(const MapRequest& request, const Crs& crs, bool is_lidar, View view,
                   const std::vector<Loop>& loops);

/// Moves the rings from the work frame into the input's.
Coverage inInputFrame(Coverage coverage, const WorkFrame& frame);

}  // namespace pcl::lodd::detail
