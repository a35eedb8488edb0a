#pragma once

#include "io/cloud.h"

namespace pcl::lodd::detail {

/// A warning if float coordinates lie so far out that rounding moved them visibly; or else empty.
std::string precisionWarning(const Cloud& cloud);

}  // namespace pcl::lodd::detail
