#pragma once

#include <string>

namespace pcl::lodd::detail {

/// The path of an optional program or module that is installed with the library; empty if this
/// build has none of that name.
std::string findCompanion(const std::string& name);

/// Loads a module for good, and finds a symbol in it. If either fails it is null, and `fault` says
/// why.
void* loadSymbol(const std::string& module, const char* symbol, std::string& fault);

}  // namespace pcl::lodd::detail
