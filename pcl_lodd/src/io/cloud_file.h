#pragma once

#include "io/formats.h"
#include "io/output_file.h"

namespace pcl::lodd::detail {

/// Reads a cloud or a table of any supported format. Throws FileError.
Cloud readCloud(const std::string& path, const ColumnChoice& choice = {});

/// The same from a file's content and its lower-case extension. Throws FormatError.
Cloud parseCloud(std::string_view content, const std::string& extension,
                 const ColumnChoice& choice = {});

/// Writes PCD, PLY or CSV, as the file's extension says.
void writeCloud(Cloud cloud, OutputFile& file);

/// The extensions that writeCloud knows.
const std::vector<std::string>& cloudExtensions();

/// In lower case, with its dot.
std::string extensionOf(const std::string& path);

}  // namespace pcl::lodd::detail
