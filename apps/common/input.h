#pragma once

#include "common/command_line.h"
#include "io/cloud.h"

namespace pcl::lodd::app {

/// The --columns flag.
Flag columnsFlag();

/// Reads a cloud with the user's --columns, and prints any warning about it.
detail::Cloud readInput(const std::string& path, const Arguments& arguments);

}  // namespace pcl::lodd::app
