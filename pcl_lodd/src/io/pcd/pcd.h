#pragma once

#include "io/cloud/cloud.h"
#include "os/output_file.h"

namespace pcl::lodd::detail {

Cloud parsePcd(std::string_view content);
void writePcd(Cloud cloud, OutputFile& file);

}  // namespace pcl::lodd::detail
