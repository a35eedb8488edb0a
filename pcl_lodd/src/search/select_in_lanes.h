#pragma once

#include "search/select_nearest.h"

namespace pcl::lodd::detail {

/// The largest k that selectInLanes() takes. It is the usual one.
constexpr std::size_t kMostInLanes = 20;

/// Does what selectNearest() does for each site of a leaf whose reach is 0, with one site in each
/// vector lane. Site i gets its list at `lists + i * stride`, and its squared reach in `reach[i]`.
/// Where the candidates are too few or too many, it leaves that reach as it was.
void selectInLanes(const Selection& selection, const SiteTree& tree, const SiteTree::Leaf& leaf,
                   Site* lists, std::size_t stride, float* reach);

}  // namespace pcl::lodd::detail
