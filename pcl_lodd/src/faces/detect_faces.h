#pragma once

#include "pipeline/pipeline.h"

namespace pcl::lodd::detail {

/// The detection for Options::faces. Throws std::invalid_argument for points in two dimensions, or
/// a method other than the automatic one.
Result detectFaces(Scan& scan, const Options& options, const Progress& progress,
                   const Revision& revise);

}  // namespace pcl::lodd::detail
