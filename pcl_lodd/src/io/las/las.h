#pragma once

#include "io/cloud/cloud.h"
#include "os/output_file.h"

namespace pcl::lodd::detail {

/// Reads LAS, LAZ and COPC.
Cloud parseLas(std::string_view content);

/// A cloud that was read from LAS or LAZ keeps its version, point format, scale, offset and
/// records. Any other becomes LAS 1.4. Fields that the point format lacks become extra bytes. Both
/// return a warning for the user, or nothing.
std::string writeLas(Cloud cloud, OutputFile& file);
std::string writeLaz(Cloud cloud, OutputFile& file);

}  // namespace pcl::lodd::detail
