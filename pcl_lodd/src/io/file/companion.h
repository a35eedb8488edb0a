#pragma once

#include <string>

namespace pcl::lodd::detail {

/// The path of an optional program or module that is installed with the library; empty if this
/// build has none of that name.
std::string findCompanion(const std::string& name);

}  // namespace pcl::lodd::detail
