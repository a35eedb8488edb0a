#pragma once

#include "io/cloud/cloud.h"

namespace pcl::lodd::detail {

/// Every scan of the file, in the file's frame.
Cloud parseE57(std::string_view content);

}  // namespace pcl::lodd::detail
