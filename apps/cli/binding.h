#pragma once

namespace pcl::lodd::app {

/// Warns if the launcher has bound this rank to fewer cores than the `threads` that it wants, where
/// 0 is every core.
void warnIfBound(int threads);

}  // namespace pcl::lodd::app
