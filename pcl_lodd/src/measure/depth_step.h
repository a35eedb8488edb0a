#pragma once

#include "measure/nearby/rays.h"

namespace pcl::lodd::detail {

/// A ray ends off a surface if its range differs from the surface's by this share. It is half of
/// the smallest jump that the sensor view takes for an edge.
constexpr double kOffSurface = 0.015;

/// What lies across a loop's gap as a sensor sees it, as shares of the loop's vertices.
struct GapProfile {
  GapProfile(const Contour& contour, const Rays& rays);

  bool isDepthStep() const;

  /// The other side lies behind the vertex or before it, on another surface.
  double stepped = 0;
  /// Halfway to the other side, a ray passes both.
  double passed = 0;
};

}  // namespace pcl::lodd::detail
