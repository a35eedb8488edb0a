#pragma once

#include "screen/local_geometry.h"

namespace pcl::lodd::detail {

/// Writes LocalGeometry::gap and LocalGeometry::spread for a leaf's batch, one point to a vector
/// lane. `squared_knn_radius` is readable to the end of a full leaf.
void screenBatch(const ScoreBatch& batch, const float* squared_knn_radius, float* centred,
                 float* gap, Spread* spread);

/// The members of a Plane that say how flat it is. Points in a line may leave the normal zero.
struct BatchPlane {
  Eigen::Vector3f normal;
  float thickness, width, length;
};

/// The plane of each point together with its neighbours, which are at most kScreenK.
void fitPlanes(const ScoreBatch& batch, const float* squared_knn_radius, BatchPlane* planes);

}  // namespace pcl::lodd::detail
