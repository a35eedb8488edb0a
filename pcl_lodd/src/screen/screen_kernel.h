#pragma once

#include "screen/local_geometry.h"

namespace pcl::lodd::detail {

/// Writes LocalGeometry::gap and LocalGeometry::spread for a leaf's batch, one point to a vector
/// lane. `squared_knn_radius` is readable to the end of a full leaf.
void screenBatch(const ScoreBatch& batch, const float* squared_knn_radius, float* centred,
                 float* gap, Spread* spread);

}  // namespace pcl::lodd::detail
