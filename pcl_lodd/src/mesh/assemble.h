#pragma once

#include <pcl/lodd/mesh.h>

#include "boundary/contour.h"
#include "view/node_cells.h"

namespace pcl::lodd::detail {

/// The manifold mesh of the cells that is open at the contours and nowhere else. Each piece is
/// consistently oriented, to either side. The vertices are in the order of their rows.
Mesh assemble(NodeCells nodes, const std::vector<Contour>& contours, const Points& points,
              bool from_above);

}  // namespace pcl::lodd::detail
