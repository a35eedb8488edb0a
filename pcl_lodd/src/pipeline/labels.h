#pragma once

#include "boundary/outline.h"

namespace pcl::lodd::detail {

/// Calls visit(vertex, class, loop id). A point on two loops gets the larger loop last.
template <typename Visit>
void forEachLabel(const Boundary& boundary, const Visit& visit) {
  for (const Vertex& vertex : boundary.loose) visit(vertex, PointClass::boundary, -1);
  for (auto outline = boundary.outlines.rbegin(); outline != boundary.outlines.rend(); ++outline) {
    const PointClass kind =
        outline->loop.kind == LoopKind::hole ? PointClass::hole : PointClass::rim;
    for (const Vertex& vertex : outline->vertices) visit(vertex, kind, outline->loop.id);
  }
}

}  // namespace pcl::lodd::detail
