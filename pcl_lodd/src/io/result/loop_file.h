#pragma once

#include <functional>

#include "io/result/report.h"
#include "os/output_file.h"

namespace pcl::lodd::detail {

/// The positions along one of a report's loops.
using LoopPath = std::function<std::vector<Eigen::Vector3d>(const Loop&)>;

/// Writes the loops as polylines: OBJ lines, or PLY edges, as the file's extension says.
void writePolylines(const Report& report, const LoopPath& path_of, OutputFile& file);

}  // namespace pcl::lodd::detail
