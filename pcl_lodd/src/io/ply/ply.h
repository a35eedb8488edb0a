#pragma once

#include "io/cloud/cloud.h"
#include "os/output_file.h"

namespace pcl::lodd::detail {

Cloud parsePly(std::string_view content);
void writePly(Cloud cloud, OutputFile& file);

}  // namespace pcl::lodd::detail
