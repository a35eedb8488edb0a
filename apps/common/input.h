#pragma once

#include "common/command_line.h"
#include "io/formats.h"

namespace pcl::lodd::app {

/// The --columns flag.
Flag columnsFlag();

/// The --classes and --first-returns flags, and what they choose.
Flag classesFlag();
Flag firstReturnsFlag();
detail::PointChoice pointChoice(const Arguments& arguments);

/// A sentence for a help text, on the formats that `placeholder` may have.
std::string inputHelp(const std::string& placeholder);

/// Reads a cloud, and prints any warning about it.
detail::Cloud readInput(const std::string& path, const detail::ColumnChoice& choice,
                        const detail::PointChoice& points = {});
/// The same for a command's input, with the user's choice of columns and points.
detail::Cloud readInput(const Arguments& arguments);

}  // namespace pcl::lodd::app
