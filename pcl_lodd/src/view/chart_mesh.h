#pragma once

#include "resample/resampled.h"
#include "view/chart.h"
#include "view/edges.h"
#include "view/node_cells.h"
#include "view/ray_jumps.h"

namespace pcl::lodd::detail {

/// What a view has to say on which triangles stand.
struct MeshRules {
  double sensitivity;
  /// No triangle has a wider circumradius, in the chart's local units.
  float widest_gap = std::numeric_limits<float>::infinity();
  /// No triangle crosses one of these.
  const RayJumps* jumps = nullptr;
};

/// Triangulates a resampled chart around its low LoDD scores and its jumps in range, and along the
/// boundaries that lead on from them. A higher sensitivity starts from more places. If `cells`
/// is given, it gets all of them.
Edges meshEdges(const Chart& chart, const Resampled& resampled, const MeshRules& rules,
                std::size_t own_rows, NodeCells* cells);

/// The cells of all nodes.
NodeCells cellsOf(const Chart& chart, const Resampled& resampled, const MeshRules& rules);

}  // namespace pcl::lodd::detail
