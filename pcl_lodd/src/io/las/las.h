#pragma once

#include "io/cloud/cloud.h"

namespace pcl::lodd::detail {

Cloud parseLas(std::string_view content);

/// Throws, with advice on converting the file.
[[noreturn]] Cloud refuseLaz(std::string_view content);

}  // namespace pcl::lodd::detail
