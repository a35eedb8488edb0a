#pragma once

#include <Eigen/Core>
#include <vector>

namespace pcl::lodd::io {

/** \brief An area on the map, in the cloud's x and y. */
struct Region {
  /** The Loop::id along its outer ring. */
  int loop = 0;
  /** The outer ring, and then the inner ones. They do not repeat their first vertex. */
  std::vector<std::vector<Eigen::Vector2d>> rings;
  /** Without what the inner rings enclose. */
  double area = 0;
  /** For a data void: whether it is open to the outside of the survey. */
  bool at_edge = false;
};

/** \brief What a cloud covers and what it lacks, as seen from above. */
struct Coverage {
  /** Each piece of land, with its holes as inner rings. An island is a piece of its own. */
  std::vector<Region> land;
  /** Each hole, with its islands as inner rings. */
  std::vector<Region> holes;
  /** If the holes are the USGS's data voids, the pulse spacing that defines them; otherwise 0. */
  double pulse_spacing = 0;
};

}  // namespace pcl::lodd::io
