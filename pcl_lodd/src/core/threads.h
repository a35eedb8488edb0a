#pragma once

namespace pcl::lodd::detail {

/// How many threads a parallel loop would get here.
int threadCount();

}  // namespace pcl::lodd::detail
