#pragma once

#include "resample/ball_trials.h"

namespace pcl::lodd::detail {

/// The scale at which each point shows a surface.
struct Scales {
  static constexpr std::uint32_t kOwn = UINT32_MAX;

  std::vector<LocalPlane> planes;
  /// For each point, the plane that resamples it, or kOwn. It is empty if there are no planes.
  Buffer<std::uint32_t> plane_of;
};

/// Finds the smallest planar balls where the points' own neighbours show no surface: on scan lines,
/// in noise, in double passes and on depth terraces. Creases and solids get none. A point gets the
/// finest scale that serves its surroundings, and never a coarser one because of points elsewhere.
Scales selectScales(const LocalGeometry& geometry, Space space);

}  // namespace pcl::lodd::detail
