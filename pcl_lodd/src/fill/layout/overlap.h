#pragma once

#include <pcl/lodd/fill.h>

namespace pcl::lodd::detail::patching {

/// Drops the points that lie on an earlier patch, as when two shadows meet on one wall.
/// A patch that mostly does so is skipped. `spacings` are those of the patches.
void removeOverlaps(Filling& filling, const std::vector<double>& spacings);

}  // namespace pcl::lodd::detail::patching
