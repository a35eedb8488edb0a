#pragma once

#include "resample/resampled.h"
#include "view/chart.h"
#include "view/edges.h"

namespace pcl::lodd::detail {

/// Triangulates a resampled chart around its low LoDD scores and its jumps in range, and along the
/// boundaries that lead on from them. A higher sensitivity starts from more places.
Edges meshEdges(const Chart& chart, const Resampled& resampled, double sensitivity);

}  // namespace pcl::lodd::detail
