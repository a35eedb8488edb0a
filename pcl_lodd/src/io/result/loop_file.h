#pragma once

#include "io/result/report.h"
#include "os/output_file.h"

namespace pcl::lodd::detail {

/// Writes the loops as polylines: OBJ lines, or PLY edges, as the file's extension says.
void writePolylines(const Report& report, const LoopPath& path_of, OutputFile& file);

}  // namespace pcl::lodd::detail
