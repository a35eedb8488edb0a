#pragma once

#include "io/cloud/cloud.h"

namespace pcl::lodd::detail {

/// Every scan of the file, in the file's frame. A column of a scan is a line of the cloud's grid.
Cloud parsePtx(std::string_view content);

}  // namespace pcl::lodd::detail
