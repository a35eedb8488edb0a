#pragma once

#include "search/select_nearest.h"

namespace pcl::lodd::detail {

/// The largest k that selectInLanes() takes. It is the usual one.
constexpr std::size_t kMostInLanes = 20;

/// Does what selectNearest() does for each point of a leaf whose reach is 0, with one point in each
/// vector lane. PointId i gets its list at `lists + i * stride`, and its squared reach in
/// `knn_radius[i]`. Where the candidates are too few or too many, it leaves that reach as it was.
void selectInLanes(const Selection& selection, const PointTree& tree, const PointTree::Leaf& leaf,
                   PointId* lists, std::size_t stride, float* knn_radius);

}  // namespace pcl::lodd::detail
