#pragma once

#include "io/cloud/cloud.h"

namespace pcl::lodd::detail {

/// The viewpoint's seven numbers with all their digits, each after a space.
std::string viewpointText(const Cloud& cloud);

/// Sets the viewpoint from seven numbers. False, with the cloud as it was, for any other text.
bool parseViewpoint(std::string_view text, Cloud& cloud);

}  // namespace pcl::lodd::detail
