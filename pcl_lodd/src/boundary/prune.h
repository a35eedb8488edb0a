#pragma once

#include <optional>

#include "boundary/trace.h"

namespace pcl::lodd::detail {

/// The corners of the cycles, without the long runs that the input's points refute. Those are
/// cracks in the mesh, and a crack that leaves a true edge would lead its loop across the surface.
/// Nothing if no cycle has such a run.
std::optional<std::vector<Corner>> withoutCracks(const std::vector<Cycle>& cycles);

}  // namespace pcl::lodd::detail
