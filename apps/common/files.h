// The flags that name files, and say how to read and write them.
#pragma once

#include <pcl/lodd/io/writer.h>

#include <ostream>

#include "common/command_line.h"

namespace pcl::lodd::app {

Flag columnsFlag();
Flag classesFlag();
Flag firstReturnsFlag();
Flag sampleFlag();
Flag floatsFlag();

/// For a help text: a sentence on the formats that `placeholder` may have.
std::string inputHelp(const std::string& placeholder);
/// For a help text: "(.pcd, .ply or .csv)".
std::string extensionsHelp(io::Content content);

io::ReadOptions readOptions(const Arguments& arguments);
io::WriteOptions writeOptions(const Arguments& arguments);

/// The files that the flags name, in the order in which they are opened.
std::vector<io::Output> outputsOf(const Arguments& arguments);

/// Where the summary goes: standard output, unless a file goes there.
std::ostream& consoleFor(const std::vector<io::Output>& outputs);

}  // namespace pcl::lodd::app
