#pragma once

#include <pcl/lodd/result.h>

#include "io/cloud/cloud.h"
#include "io/file/output_file.h"

namespace pcl::lodd::detail {

/// Writes the loops as polylines: OBJ lines, or PLY edges, as the file's extension says.
void writeLoops(const std::vector<Loop>& loops, const Cloud& cloud, OutputFile& file);

}  // namespace pcl::lodd::detail
