#pragma once

#include "mesh/topology.h"

namespace pcl::lodd::detail {

/// Appends to a mesh the vertices and triangles that join its open edges to the patches of `loops`.
///
/// A patch loses the points that no triangle takes, and is skipped if the mesh is not open along
/// it. A skipped hole that has no room for a point gets a patch of triangles alone.
void stitch(Mesh& mesh, const Points& points, const std::vector<Loop>& loops,
            const FillOptions& options, Filling& filling);

/// Whether a patch continues only the background of a shadow, and so leaves part of its loop open.
bool isPartial(const HolePatch& patch, const Loop& loop);

}  // namespace pcl::lodd::detail
