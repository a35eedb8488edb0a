#pragma once

#include "boundary/contour.h"

namespace pcl::lodd::detail {

/// Calls visit(vertex, class, loop id). A point on two loops gets the larger loop last.
template <typename Visit>
void forEachLabel(const TracedBoundary& boundary, const Visit& visit) {
  for (const Vertex& vertex : boundary.loose) visit(vertex, PointClass::boundary, -1);
  for (auto contour = boundary.contours.rbegin(); contour != boundary.contours.rend(); ++contour) {
    const PointClass kind =
        contour->loop.kind == LoopKind::hole ? PointClass::hole : PointClass::rim;
    for (const Vertex& vertex : contour->vertices) visit(vertex, kind, contour->loop.id);
  }
}

}  // namespace pcl::lodd::detail
