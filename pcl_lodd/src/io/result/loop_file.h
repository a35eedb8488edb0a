#pragma once

#include "io/result/report.h"
#include "os/output_file.h"

namespace pcl::lodd::detail {

/// Writes the loops and the creases as polylines: OBJ lines, PLY edges or rows of CSV, as the
/// file's extension says. CSV has the loops' outlines too.
void writePolylines(const Report& report, const LoopPath& path_of, OutputFile& file);

}  // namespace pcl::lodd::detail
