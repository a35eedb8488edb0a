#pragma once

#include "io/formats.h"
#include "os/output_file.h"

namespace pcl::lodd::detail {

/// Reads a cloud or a table of any supported format. With `sample`, it gives so many points
/// from a mesh's faces. Throws FileError.
Cloud readCloud(const std::string& path, const ColumnChoice& choice = {},
                const PointChoice& points = {}, std::size_t sample = 0);

/// The same from a file's content and its lower-case extension. Throws FormatError.
Cloud parseCloud(std::string_view content, const std::string& extension,
                 const ColumnChoice& choice = {});

/// Writes the format that the file's extension names. Returns a warning for the user, or nothing.
std::string writeCloud(Cloud cloud, OutputFile& file);

}  // namespace pcl::lodd::detail
