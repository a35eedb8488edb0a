#pragma once

#include "boundary/contour.h"
#include "view/edges.h"
#include "view/scan.h"
#include "view/viewpoint.h"

namespace pcl::lodd::detail {

/// Gives the points on a boundary their classes, and their loop ids if the result has any. A point
/// on two loops gets the first. Its copies share its label, unless they are the pixels of an image.
void label(const TracedBoundary& boundary, Scan& scan, const Viewpoint& viewpoint, Result& result);

/// The same where the vertices' rows are not those of `points`, as in a survey's tile.
void label(const TracedBoundary& boundary, const MatrixRef<double>& points, Result& result);

/// Gives their classes to the points that the mesh does not hold.
void labelOffSurface(const Edges& edges, Scan& scan, const Viewpoint& viewpoint, Result& result);

}  // namespace pcl::lodd::detail
