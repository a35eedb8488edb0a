#pragma once

#include "io/result/report.h"
#include "picture/legend.h"
#include "picture/splats.h"

namespace pcl::lodd::picture {

/// The loops that a page has room for, and the room that they leave for points.
struct Listing {
  Listing(const detail::Report& report, const LoopPath& path_of);

  /// The first of the holes and the first of the rims, in the order in which they are shown.
  std::vector<Entry> entries;
  std::size_t holes = 0;
  /// With those that there is no room for.
  std::size_t all_holes = 0;
  /// How many points each loop's line keeps.
  std::vector<std::size_t> line_sizes;
  /// The same for the longest creases.
  std::vector<std::size_t> crease_sizes;
  std::size_t most_points = 0;
  /// Their discs and their dots together.
  std::size_t most_splats = 0;
};

/// The points that a page shows, in the input's frame.
struct PagePoints {
  std::vector<Eigen::Vector3d> positions;
  /// Each of these is empty unless all the points have one.
  std::vector<PointClass> classes;
  std::vector<int> face_ids;
  std::vector<Rgb> colours;
};

/// All that the page's script reads, as JSON that can stand inside a script element.
std::string contentsOf(const detail::Report& report, const LoopPath& path_of,
                       const Listing& listing, const PagePoints& points,
                       const Eigen::Vector3d& viewpoint);

}  // namespace pcl::lodd::picture
