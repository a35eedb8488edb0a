// Gives an unorganised scan its grid back, in linear time and from the rays alone, so that neither
// the order of the rows nor the pose matters.
#pragma once

#include "view/scan.h"

namespace pcl::lodd::detail {

/// The rays of a scan, and those of a few small neighbourhoods in it.
struct RayBundle {
  /// The neighbours of a point in space. Derived: two rings of a square grid.
  static constexpr int kNeighbours = 24;
  /// A point's ray, and its differences to the rays of its neighbours, shortest first.
  struct Fan {
    Eigen::Vector3f ray;
    std::vector<Eigen::Vector3f> chords;
  };

  /// The unit direction of each row; NaN if it has none.
  std::vector<Eigen::Vector3f> rays;
  std::vector<Fan> fans;
};

/// A ray's distance from the middle of its bin, in steps. Chosen: beyond the first it is loose, and
/// a grid must have 95% of its rays within it.
constexpr float kLooseRay = 0.25F;
constexpr double kMostLoose = 0.05;

/// Each sets all of the bins but `pixel_at`, or gives nothing if the rays form no such grid.
/// The first is for the rings and columns of a scanner that turns about one axis, and the second
/// for the pixels of a pinhole camera.
std::optional<RangeGrid::Bins> binRings(const RayBundle& bundle);
std::optional<RangeGrid::Bins> binPixels(const RayBundle& bundle);

/// Whether a grid of that size is worth making for so many points.
bool isDenseGrid(std::size_t width, std::size_t height, std::size_t points);

/// Tries both. Few rays may share a bin, unless the scan joins frames that repeat them. With
/// `only_even`, a grid whose rings are unevenly spaced is none.
std::optional<RangeGrid> binRays(Scan& scan, bool only_even);

}  // namespace pcl::lodd::detail
