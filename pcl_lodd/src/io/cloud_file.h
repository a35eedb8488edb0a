#pragma once

#include "io/formats.h"
#include "io/output_file.h"

namespace pcl::lodd::detail {

/// Reads a cloud or a table of any supported format. Throws FileError.
Cloud readCloud(const std::string& path, const ColumnChoice& choice = {});

/// The same from a file's content and its lower-case extension. Throws FormatError.
Cloud parseCloud(std::string_view content, const std::string& extension,
                 const ColumnChoice& choice = {});

/// Writes the format that the file's extension names. Returns a warning for the user, or nothing.
std::string writeCloud(Cloud cloud, OutputFile& file);

/// The extensions that writeCloud knows.
const std::vector<std::string>& cloudExtensions();

/// For an output whose name does not choose: the input's extension if that can be written, or .ply.
std::string outputExtensionFor(const std::string& input);

}  // namespace pcl::lodd::detail
