#pragma once

#include <pcl/lodd/fill.h>

#include <variant>

#include "search/site_tree.h"

namespace pcl::lodd::detail {

/// The new points across one hole, or why it stays open. The rims among `loops` may be its islands.
std::variant<HolePatch, SkippedHole> fillHole(const Points& points, const SiteTree& tree,
                                              const Loop& hole, const std::vector<Loop>& loops);

}  // namespace pcl::lodd::detail
