#pragma once

#include <functional>

#include "boundary/outline.h"
#include "boundary/surface.h"

namespace pcl::lodd::detail {

/// An empty sector at a point, where a disc of the vertex's radius fits. It depends only on the
/// points nearby, so the gaps of separate tiles can be pooled.
struct Gap {
  Vertex at;
  /// The neighbours that bound the sector, which runs counter-clockwise from the first to the
  /// second. An outline goes on to the first, and comes from the second.
  std::array<Eigen::Vector3d, 2> ends;
  /// False where only a smaller disc fits: such a gap carries a boundary on, but proves none.
  bool wide = true;
  /// Found from afar, in the plane of a wide patch, where close looks left a boundary unfinished.
  bool from_afar = false;
};

/// Tries low-scoring sites that `may_start`, one a leaf unless the sensitivity is raised, and from
/// each one that has a gap follows the boundary both ways. The gaps come in no fixed order.
std::vector<Gap> findGaps(const Surface& surface, double sensitivity,
                          const std::function<bool(Site)>& may_start = {});

/// The gaps that show from afar around the given sites, and along their boundaries. A hole whose
/// lip curls, as an eyelid does, is too intricate up close and plain from there.
std::vector<Gap> findGapsFromAfar(const Surface& surface, double sensitivity,
                                  const std::vector<Site>& around);

}  // namespace pcl::lodd::detail
