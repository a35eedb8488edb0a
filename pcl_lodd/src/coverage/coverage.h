#pragma once

#include "boundary/contour.h"
#include "geometry/polygon.h"

namespace pcl::lodd::detail {

/// An area on the map.
struct Region {
  /// The loop along its outer ring.
  int loop = 0;
  /// The outer ring, and then the inner ones. They do not repeat their first vertex.
  std::vector<Polygon> rings;
  /// Without what the inner rings enclose.
  double area = 0;
  /// For a void: whether it is open to the outside of the survey.
  bool at_edge = false;
};

/// What a cloud covers and what it lacks, as seen from above.
struct Coverage {
  /// Each piece of land, with its holes as inner rings. An island is a piece of its own.
  std::vector<Region> land;
  /// Each hole, with its islands as inner rings.
  std::vector<Region> holes;
  /// If the holes are the USGS's data voids, the pulse spacing that defines them; otherwise 0.
  double pulse_spacing = 0;
};

double areaOf(const std::vector<Region>& regions);

/// Positive for a ring that runs counter-clockwise.
double signedArea(const Polygon& ring);

/// Nests numbered loops by where they lie on the map.
Coverage coverageOf(const std::vector<Contour>& contours);

}  // namespace pcl::lodd::detail
