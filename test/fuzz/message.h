#pragma once

#include <string_view>

namespace pcl::lodd::test {

/// Makes a PCLPointCloud2 of the bytes, and labels it. The first few bytes are its
/// layout and the options, and the rest its data. Any outcome but a result or std::invalid_argument
/// is a fault.
void exerciseMessage(std::string_view bytes);

}  // namespace pcl::lodd::test
