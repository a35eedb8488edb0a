#pragma once

#include "io/cloud/cloud.h"

namespace pcl::lodd::detail {

// Each gives the mesh's distinct vertices, in the order of their first appearance.
Cloud parseObj(std::string_view content);
Cloud parseOff(std::string_view content);
Cloud parseStl(std::string_view content);

}  // namespace pcl::lodd::detail
