#pragma once

#include "pipeline/pipeline.h"

namespace pcl::lodd::detail {

/// Sets all of a result that holds for the whole cloud: the view, the spacing, the smallest hole,
/// the diagnostics and the note. `filtered` is what finish() returned.
void giveVerdict(const Traced& traced, Diagnostics::NoHole filtered, const Options& options,
                 Result& result);

}  // namespace pcl::lodd::detail
