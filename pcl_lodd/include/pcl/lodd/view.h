#pragma once

namespace pcl::lodd {

/** \brief How the points are joined into a surface, whose edges are then the loops. */
enum class View {
  automatic,  ///< Chosen from the points. In a result: no view ran, as in a table of many columns.
  surface,    ///< Each point is joined to its neighbours in space. It suits any scan.
  sensor,     ///< A single scan, as seen from its viewpoint. Jumps in range are edges.
  top         ///< Airborne data, as seen from above. Only the coverage counts, and no height.
};

}  // namespace pcl::lodd
