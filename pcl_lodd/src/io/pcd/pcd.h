#pragma once

#include "io/cloud/cloud.h"
#include "io/file/output_file.h"

namespace pcl::lodd::detail {

Cloud parsePcd(std::string_view content);
void writePcd(Cloud cloud, OutputFile& file);

}  // namespace pcl::lodd::detail
