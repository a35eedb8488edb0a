#pragma once

#include "mesh/surface.h"

namespace pcl::lodd::detail {

/// Writes Surface::gap and Surface::spread for a leaf's batch, one site to a vector lane.
/// `squared_reach` is readable to the end of a full leaf.
void screenBatch(const ScoreBatch& batch, const float* squared_reach, float* centred, float* gap,
                 Spread* spread);

}  // namespace pcl::lodd::detail
