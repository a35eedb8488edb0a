#pragma once

#include <pcl/lodd/options.h>

#include "boundary/outline.h"
#include "search/site_tree.h"

namespace pcl::lodd::detail {

/// Arranges the outlines, and returns why there are none, if there are none.
std::string finish(Boundary& boundary, const Options& options, const Eigen::Vector3d& viewpoint);

/// Writes an arranged boundary into the result. With a tree, a vertex stands for all its site's
/// rows.
void label(const Boundary& boundary, const SiteTree* tree, Result& result);

/// Marks sites as strays; or rows, if there is no tree.
void labelStrays(const std::vector<std::uint32_t>& strays, const SiteTree* tree, Result& result);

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
