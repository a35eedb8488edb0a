#pragma once

#include <vector>

#include "triangulate/corner.h"

namespace pcl::lodd::detail {

/// A corner as a cycle passes it: from its `from` to its `to`, or else backwards.
struct Pass {
  const Corner* corner;
  bool backwards;
};

/// A closed run of corners that passes no vertex twice.
using Cycle = std::vector<Pass>;

/// Follows the corners round. The cycles do not depend on the corners' order.
std::vector<Cycle> traceCycles(const std::vector<Corner>& corners);

}  // namespace pcl::lodd::detail
