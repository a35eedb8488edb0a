#pragma once

#include "search/select_nearest.h"

namespace pcl::lodd::detail {

/// The largest k that selectInLanes() takes, which is the default k.
constexpr std::size_t kMostInLanes = 20;

/// selectNearest() with one query in each SIMD lane, for the points of a leaf whose `knn_radius` is
/// still 0. Point i gets its list at `lists + i * stride`, and its squared k-NN radius in
/// `knn_radius[i]`. That stays 0 where the candidates are too few or too many.
void selectInLanes(const Selection& selection, const PointTree& tree, const PointTree::Leaf& leaf,
                   PointId* lists, std::size_t stride, float* knn_radius);

}  // namespace pcl::lodd::detail
