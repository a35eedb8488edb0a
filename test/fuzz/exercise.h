#pragma once

#include <string>
#include <string_view>

namespace pcl::lodd::test {

/// Parses the content, and if that succeeds uses the cloud as the commands do, and writes it in one
/// format. True if it parsed. Any outcome but that or a FormatError is a fault.
bool exercise(std::string_view content, const std::string& extension);

}  // namespace pcl::lodd::test
