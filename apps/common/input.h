#pragma once

#include "common/command_line.h"
#include "io/formats.h"

namespace pcl::lodd::app {

/// The --columns flag.
Flag columnsFlag();

/// A sentence for a help text, on the formats that `placeholder` may have.
std::string inputHelp(const std::string& placeholder);

/// Reads a cloud, and prints any warning about it.
detail::Cloud readInput(const std::string& path, const detail::ColumnChoice& choice);
/// The same for a command's input, with the user's --columns.
detail::Cloud readInput(const Arguments& arguments);

}  // namespace pcl::lodd::app
